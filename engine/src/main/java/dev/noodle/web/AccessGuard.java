package dev.noodle.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.files.Hashes;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Decides who may see the page: a caller on this machine who has the token, and no other site in their browser. */
final class AccessGuard {
    private static final Pattern HOST = Pattern.compile("(?i)(?:localhost|127\\.0\\.0\\.1|\\[::1])(?::\\d{1,5})?");
    private static final Pattern TICKET = Pattern.compile("(\\d{1,15})-\\p{XDigit}++");
    private static final Duration TICKET_LIFE = Duration.ofMinutes(2);

    private final PageAddress address;
    /** Cookies are shared by all ports, so each project's has a name of its own. */
    private final String cookie;

    private final Set<String> usedTickets = ConcurrentHashMap.newKeySet();

    AccessGuard(PageAddress address) {
        this.address = address;
        cookie = "noodle-" + Hashes.sha256(address.token()).substring(0, 8);
    }

    /** The answer to a request that may not go on to its route. */
    Optional<Response> intercept(Request request) {
        // Any port will do, since a tunnel may have another. It is the name that another site can't borrow.
        String host = request.header("Host");
        if (!HOST.matcher(host).matches()) {
            return Optional.of(Response.refusal(403, "This page answers only as localhost."));
        }
        String origin = request.header("Origin");
        if (!origin.isEmpty() && !origin.equalsIgnoreCase("http://" + host)) {
            return Optional.of(Response.refusal(403, "Another site may not use this page."));
        }
        if (same(request.header("Authorization").replaceFirst("(?i)^bearer +", ""), address.token())) {
            return Optional.empty();
        }
        if (request.reads() && (same(request.query("token"), address.token()) || redeem(request.query("ticket")))) {
            // Lax, since a browser withholds a Strict cookie after a link from elsewhere, and no GET changes anything.
            return Optional.of(Response.redirect(PageLinks.path(request.segments()))
                    .with(
                            "Set-Cookie",
                            cookie + "=" + address.token() + "; Path=/; Max-Age=2592000; HttpOnly; SameSite=Lax"));
        }
        if (request.cookies(cookie).stream().noneMatch(value -> same(value, address.token()))) {
            return Optional.of((request.api()
                            ? Response.refusal(
                                    401, "This needs the token in .noodle/ui-token as a bearer. See: noodle ui")
                            : Assets.locked())
                    .with("WWW-Authenticate", "Bearer"));
        }
        return request.reads() || !origin.isEmpty()
                ? Optional.empty()
                : Optional.of(Response.refusal(
                        403, "A request with the cookie needs an Origin. A script sends the token as a bearer."));
    }

    private boolean redeem(String ticket) {
        Matcher parts = TICKET.matcher(ticket);
        if (!parts.matches()) {
            return false;
        }
        long issued = Long.parseLong(parts.group(1));
        return same(ticket, address.ticket(issued))
                && Instant.ofEpochMilli(issued).plus(TICKET_LIFE).isAfter(Instant.now())
                && usedTickets.add(ticket);
    }

    private static boolean same(String given, String secret) {
        return MessageDigest.isEqual(given.getBytes(UTF_8), secret.getBytes(UTF_8));
    }
}
