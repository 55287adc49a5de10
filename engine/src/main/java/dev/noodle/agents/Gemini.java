package dev.noodle.agents;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.agents.SessionResult.Kind;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Google's Gemini CLI. */
final class Gemini implements Provider {
    private static final int AUTHENTICATION_ERROR = 41;
    private static final Pattern SIGNED_OUT = Pattern.compile(
            "invalid api key|api key (?:not valid|expired)|unauthenticated|invalid authentication|invalid_grant",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern LIMITED =
            Pattern.compile("quota|rate limit|resource.exhausted|exhausted your capacity", Pattern.CASE_INSENSITIVE);

    private static final Pattern UNREACHABLE = Pattern.compile(
            "\\[API Error: (?:exception )?(?:TypeError: )?(?:fetch failed|terminated|socket hang up|(?:read|connect) E[A-Z]+)");

    @Override
    public void arguments(Invocation call, ProviderArguments words) {
        words.add("--output-format", "stream-json");
        // The other modes offer no shell when nobody is there to ask.
        words.option("--approval-mode", "yolo", "--yolo", "-y");
        words.flag("--skip-trust");
        // These are for the file tools, which have no business in git's folders. Each is also listed to the model.
        words.each(
                "--include-directories",
                call.reachable().stream()
                        .filter(folder -> !(folder + "/").contains(".git/")
                                && !folder.toString().contains(","))
                        .toList());
        words.option("--model", call.request().model(), "-m");
        words.option("--resume", call.conversation());
    }

    @Override
    public void read(JsonNode event, StreamState stream) {
        String trouble = event.path("error").path("message").asText();
        switch (event.path("type").asText()) {
            case "init" -> stream.conversation(event.path("session_id"));
            case "message" -> {
                if (event.path("role").asText().equals("assistant")) {
                    stream.saying(event.path("content").asText());
                }
            }
            case "tool_use" -> stream.called(event.path("tool_name").asText(), event.path("parameters"));
            case "tool_result" ->
                stream.answered(trouble.isEmpty() ? event.path("output").asText() : trouble, !trouble.isEmpty());
            case "error" -> stream.warned(event.path("message").asText());
            case "result" -> {
                // Its figures are for this run alone, also after a resume.
                stream.reply("", event.path("stats").path("total_tokens").asLong());
                stream.finished(
                        event.path("status").asText().equals("success")
                                ? new SessionEnd(Kind.SUCCEEDED, stream.message())
                                : SessionEnd.fromProse(trouble, SIGNED_OUT, LIMITED, UNREACHABLE));
            }
            default -> {}
        }
    }

    @Override
    public boolean signedOut(int exitCode, String errors) {
        return exitCode == AUTHENTICATION_ERROR;
    }

    /** Its exit code is the HTTP status of the request that failed, modulo 256. */
    @Override
    public boolean outage(int exitCode, String error) {
        return error.startsWith("[API Error")
                && IntStream.of(500, 502, 503, 504, 529).anyMatch(status -> status % 256 == exitCode);
    }

    @Override
    public boolean speaksInPieces() {
        return true;
    }

    @Override
    public String npmPackage() {
        return "@google/gemini-cli";
    }

    @Override
    public String signIn() {
        return "Run `gemini` and type /auth, or check GEMINI_API_KEY";
    }

    @Override
    public List<String> apiKeys() {
        return List.of("GEMINI_API_KEY", "GOOGLE_API_KEY");
    }
}
