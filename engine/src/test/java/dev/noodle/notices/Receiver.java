package dev.noodle.notices;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import dev.noodle.files.Json;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.io.function.Uncheck;

/** A webhook on loopback. */
final class Receiver implements AutoCloseable {
    final List<Post> posts = new CopyOnWriteArrayList<>();
    /** How many more posts it refuses. */
    final AtomicInteger refusals = new AtomicInteger();

    private final HttpServer server =
            Uncheck.get(() -> HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0));

    record Post(String path, JsonNode body) {}

    Receiver() {
        server.createContext("/", exchange -> {
            JsonNode body = Json.read(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            boolean refused = refusals.getAndDecrement() > 0;
            if (!refused) {
                posts.add(new Post(exchange.getRequestURI().toString(), body));
            }
            exchange.sendResponseHeaders(refused ? 500 : 200, -1);
            exchange.close();
        });
        server.start();
    }

    String host() {
        return "127.0.0.1:" + server.getAddress().getPort();
    }

    List<String> texts(String field) {
        return posts.stream().map(post -> post.body().path(field).asText()).toList();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
