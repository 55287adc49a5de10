package dev.noodle.trackers.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.noodle.files.Failures;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** One HTTP request and its response, bounded in time and size from the connection to the last byte. It follows no redirect. */
final class BoundedExchange {
    private static final int MOST_BYTES = 16 << 20;
    private static final HttpClient CLIENT = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(10))
            .build();

    private BoundedExchange() {}

    static Reply exchange(HttpRequest request, Duration limit) throws IOException, InterruptedException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        CompletableFuture<HttpResponse<Void>> pending = CLIENT.sendAsync(
                request,
                HttpResponse.BodyHandlers.ofByteArrayConsumer(chunk ->
                        chunk.filter(bytes -> body.size() <= MOST_BYTES).ifPresent(body::writeBytes)));
        try {
            HttpResponse<Void> response = pending.get(limit.toMillis(), TimeUnit.MILLISECONDS);
            if (body.size() > MOST_BYTES) {
                throw new IOException("the answer is larger than 16 MB");
            }
            return new Reply(response.statusCode(), response.headers(), body.toString(UTF_8));
        } catch (TimeoutException e) {
            throw new IOException("no whole answer came within " + limit.toSeconds() + " s", e);
        } catch (ExecutionException e) {
            throw new IOException(Failures.describe(requireNonNullElse(e.getCause(), e)), e);
        } finally {
            pending.cancel(true);
        }
    }
}
