package dev.noodle.trackers.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.files.BadInput;
import java.net.http.HttpRequest;
import java.util.Base64;
import java.util.Map;

/** A tracker's secret. It leaves this class only as a request header. */
public final class Token {
    private final String variable;
    private final String secret;
    private final String header;
    private final String scheme;
    private final String credential;

    private Token(String variable, String secret, String header, String scheme, String credential) {
        this.variable = variable;
        this.secret = secret;
        this.header = header;
        this.scheme = scheme;
        this.credential = credential;
    }

    public static Token from(Map<String, String> environment, String variable) {
        String secret = environment.getOrDefault(variable, "").strip();
        if (secret.isEmpty()) {
            throw new BadInput("The tracker needs a token in the environment variable " + variable + ".");
        }
        // The JDK would quote such a header in its exception.
        if (!secret.chars().allMatch(c -> c > ' ' && c < 127)) {
            throw new BadInput(variable + " holds a space, a line break or another character that no token has.");
        }
        return new Token(variable, secret, "Authorization", "", secret);
    }

    public Token bearer() {
        return new Token(variable, secret, header, "Bearer ", secret);
    }

    public Token basic(String user) {
        String pair = Base64.getEncoder().encodeToString((user + ":" + secret).getBytes(UTF_8));
        return new Token(variable, secret, header, "Basic ", pair);
    }

    public Token inHeader(String name) {
        return new Token(variable, secret, name, scheme, credential);
    }

    void sign(HttpRequest.Builder request) {
        request.header(header, scheme + credential);
    }

    String hideIn(String text) {
        return text.replace(credential, "***").replace(secret, "***");
    }

    @Override
    public String toString() {
        return "the token in " + variable;
    }
}
