package dev.noodle.brain.todos;

import dev.noodle.markdown.Markdown;
import dev.noodle.markdown.Wikilinks;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds what has a meaning to the engine in a todo's text, and tells it from the same thing quoted in code. */
final class TodoTokens {
    enum Kind {
        TAG,
        ESTIMATE,
        PLAN,
        MARKER,
        COMMENT,
        CODE,
        DEPENDENCY
    }

    /** The value is a tag's name, a link's target, a marker's {@code key:value}, or an {@link IdRange}. */
    record Token(Kind kind, int start, int end, String value) {}

    static final Pattern TAG = Pattern.compile("#(\\p{L}[\\p{L}\\p{M}\\p{N}_/-]*+)");

    private static final Pattern ESTIMATE = Pattern.compile("~(small|medium|large)(?![\\p{L}\\p{N}~_/-])");
    private static final Pattern MARKER = Pattern.compile("([A-Za-z][\\w-]*+)\\h*+:\\h*+(\\S++)");
    private static final Pattern PLAN = Pattern.compile(
            "(?:\\.?/)?(?:brain/)?(?:archive/)?plans/(?!index(?:\\.md)?$)([^/]+?)(?:/overview|/)?(?:\\.md)?");

    private final String source;
    private final List<Token> found = new ArrayList<>();

    private TodoTokens(String source) {
        this.source = source;
    }

    /** The tokens of one stretch of prose, in order. Dependencies span stretches, so {@link DependencyPhrases} finds those. */
    static List<Token> scan(String source, int from, int to) {
        TodoTokens tokens = new TodoTokens(source.substring(from, to));
        tokens.findInline();
        return tokens.found.isEmpty()
                ? List.of()
                : tokens.found.stream()
                        .map(token -> new Token(token.kind(), from + token.start(), from + token.end(), token.value()))
                        .toList();
    }

    static Optional<String> planName(String linkTarget) {
        Matcher plan = PLAN.matcher(linkTarget);
        return plan.matches() ? Optional.of(plan.group(1)) : Optional.empty();
    }

    static boolean sameTag(String one, String other) {
        return tagName(one).replace('-', '_').equalsIgnoreCase(tagName(other).replace('-', '_'));
    }

    static String tagName(String tag) {
        return tag.startsWith("#") ? tag.substring(1) : tag;
    }

    static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c);
    }

    /** The text stripped, with one space for each run of white space. */
    static String squeeze(CharSequence text) {
        StringBuilder squeezed = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            if (!isSpace(text.charAt(i))) {
                if (!squeezed.isEmpty() && isSpace(text.charAt(i - 1))) {
                    squeezed.append(' ');
                }
                squeezed.append(text.charAt(i));
            }
        }
        return squeezed.toString();
    }

    private void findInline() {
        Map<Integer, Markdown.Link> links = new HashMap<>();
        Wikilinks.find(source).forEach(link -> links.put(link.start(), link));
        int lastClose = source.lastIndexOf("-->");
        int at = 0;
        while (at < source.length()) {
            at = switch (source.charAt(at)) {
                case '\\' -> at + (at + 1 < source.length() && !isSpace(source.charAt(at + 1)) ? 2 : 1);
                case '`' -> code(at);
                case '<' -> at + 4 <= lastClose && source.startsWith("<!--", at) ? comment(at) : at + 1;
                case '[' -> link(at, links.get(at));
                case '#' -> word(at, Kind.TAG, TAG);
                case '~' -> word(at, Kind.ESTIMATE, ESTIMATE);
                default -> at + 1;
            };
        }
    }

    private int code(int start) {
        int open = afterBackticks(start);
        for (int at = source.indexOf('`', open); at >= 0; at = source.indexOf('`', afterBackticks(at))) {
            if (afterBackticks(at) - at == open - start) {
                return add(Kind.CODE, start, afterBackticks(at), "");
            }
        }
        return open;
    }

    private int afterBackticks(int start) {
        int at = start;
        while (at < source.length() && source.charAt(at) == '`') {
            at++;
        }
        return at;
    }

    /** Of two openers the later one counts, so that a stray one can't swallow an id comment. */
    private int comment(int start) {
        int close = start + 4;
        while (!source.startsWith("-->", close)) {
            if (source.startsWith("<!--", close)
                    && !source.startsWith("<!-->", close)
                    && !source.startsWith("<!--->", close)) {
                return start + 4;
            }
            close++;
        }
        Matcher marker = MARKER.matcher(source.substring(start + 4, close).strip());
        return marker.matches()
                ? add(Kind.MARKER, start, close + 3, marker.group(1) + ":" + marker.group(2))
                : add(Kind.COMMENT, start, close + 3, "");
    }

    private int link(int start, Markdown.@Nullable Link link) {
        if (link == null) {
            return start + 1;
        }
        return planName(link.target()).isPresent() ? add(Kind.PLAN, start, link.end(), link.target()) : link.end();
    }

    private int word(int start, Kind kind, Pattern pattern) {
        if (start > 0 && !isSpace(source.charAt(start - 1))) {
            return start + 1;
        }
        Matcher word = pattern.matcher(source).region(start, source.length());
        return word.lookingAt() ? add(kind, start, word.end(), word.group(1)) : start + 1;
    }

    private int add(Kind kind, int start, int end, String value) {
        found.add(new Token(kind, start, end, value));
        return end;
    }
}
