package dev.noodle.brain.todos;

import dev.noodle.markdown.Markdown;
import dev.noodle.markdown.Wikilinks;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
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
        FIELD,
        DEPENDENCY
    }

    /** The value is a tag's name, a link's target, a marker's or field's {@code key:value}, or an {@link IdRange}. */
    record Token(Kind kind, int start, int end, String value) {}

    static final Pattern TAG = Pattern.compile("#(\\p{L}[\\p{L}\\p{M}\\p{N}_/-]*+)");

    private static final Pattern ESTIMATE = Pattern.compile("~(small|medium|large)(?![\\p{L}\\p{N}~_/-])");
    private static final Pattern MARKER = Pattern.compile("([A-Za-z][\\w-]*+)\\h*+:\\h*+(\\S++)");
    private static final Pattern PLAN = Pattern.compile(
            "(?:\\.?/)?(?:brain/)?(?:archive/)?plans/(?!index(?:\\.md)?$)([^/]+?)(?:/overview|/)?(?:\\.md)?");

    /** The tags that stop work count in brackets, in emphasis and against other words too. */
    private static final Pattern STOPPING = Pattern.compile(
            "(?i)[#＃](hold|failed|blocked|needs\\\\?[_-]plan|ｈｏｌｄ)(?![\\p{IsLatin}\\p{N}]|[_/-]++[\\p{L}\\p{N}])");

    private static final Pattern IN_ADDRESS = Pattern.compile("(?:[\\p{IsLatin}\\p{N}/&#]|]\\(|://[!-~]*+)$");
    private static final Pattern ESCAPED_HOLD = Pattern.compile("(?i)\\\\#hold(?![\\p{L}\\p{N}_/-])");
    private static final Pattern AT_END = Pattern.compile(TaskFields.AFTER_WORDS);
    private static final Pattern HOLD = Pattern.compile("on_?hold|hold(?:/.*|_(?:until|till|for)_.*)");
    private static final Pattern OBSIDIAN_COMMENT = Pattern.compile(
            "%%(?:[^%#＃\\s][^%#＃]{0,2000}+(?<=\\S)%%(?!\\S)|[^%#＃]{1,2000}+%%" + TaskFields.AFTER_WORDS + ")");
    private static final Pattern MEANINGFUL = Pattern.compile("\\p{So}|::|\\[\\[|<!--|`");
    private static final String OPENERS = "([{*_=（［【「";
    private static final String CLOSERS = ")]}*_=）］】」";

    private final String source;
    private final boolean own;
    private final int firstWord;
    private final List<Token> found = new ArrayList<>();

    private TodoTokens(String source, boolean own) {
        this.source = source;
        this.own = own;
        this.firstWord = source.length() - source.stripLeading().length();
    }

    /**
     * The tokens of one stretch of prose, in order. Dependencies span stretches, so {@link DependencyPhrases} finds those.
     *
     * @param own false for outside text, in which only what an import escapes has a meaning
     */
    static List<Token> scan(String source, int from, int to, boolean own) {
        TodoTokens tokens = new TodoTokens(source.substring(from, to), own);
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
        return meaning(one).equals(meaning(other));
    }

    private static String meaning(String tag) {
        String name = tagName(tag).replace('-', '_').toLowerCase(Locale.ROOT);
        return HOLD.matcher(name).matches() ? Todo.HOLD : name;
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
                case '\\' -> escape(at);
                case '`' -> code(at);
                case '<' -> at + 4 <= lastClose && source.startsWith("<!--", at) ? comment(at) : at + 1;
                case '[' -> link(at, links.get(at));
                case '#' -> tag(at);
                case '＃' -> own ? stoppingTag(at) : at + 1;
                case '%' -> obsidianComment(at);
                case '~' -> word(at, Kind.ESTIMATE, ESTIMATE);
                default -> field(at);
            };
        }
    }

    /** Formatters escape a {@code #} that opens a line, and some escape all. In mid-sentence the author meant it. */
    private int escape(int start) {
        Matcher hold = ESCAPED_HOLD.matcher(source).region(start, source.length());
        if (own
                && hold.lookingAt()
                && (start == firstWord
                        || AT_END.matcher(source)
                                .region(hold.end(), source.length())
                                .lookingAt())) {
            return add(Kind.TAG, start, hold.end(), Todo.HOLD);
        }
        return start + (start + 1 < source.length() && !isSpace(source.charAt(start + 1)) ? 2 : 1);
    }

    private int tag(int start) {
        int end = stoppingTag(start);
        return end > start + 1 ? end : word(start, Kind.TAG, TAG);
    }

    /** The token takes in the brackets or emphasis around the tag, so that they go when it does. */
    private int stoppingTag(int hash) {
        Matcher tag = STOPPING.matcher(source).region(hash, source.length());
        int free = found.isEmpty() ? 0 : found.get(found.size() - 1).end();
        if (!tag.lookingAt()
                || IN_ADDRESS
                        .matcher(source)
                        .region(Math.max(free, hash - 200), hash)
                        .find()) {
            return hash + 1;
        }
        int start = hash;
        int end = tag.end();
        while (start > free
                && end < source.length()
                && OPENERS.indexOf(source.charAt(start - 1)) >= 0
                && OPENERS.indexOf(source.charAt(start - 1)) == CLOSERS.indexOf(source.charAt(end))) {
            start--;
            end++;
        }
        boolean listed = free > 0 && start == free + 1 && ",;、，".indexOf(source.charAt(free)) >= 0;
        String name = Normalizer.normalize(tag.group(1), Normalizer.Form.NFKC).replace("\\", "");
        return add(Kind.TAG, listed ? free : start, end, name);
    }

    /** People also use these to hide tags and dependencies from the page, so one that has any stays text. */
    private int obsidianComment(int start) {
        Matcher comment = OBSIDIAN_COMMENT.matcher(source).region(start, source.length());
        return own
                        && start > firstWord
                        && isSpace(source.charAt(start - 1))
                        && comment.lookingAt()
                        && !MEANINGFUL.matcher(comment.group()).find()
                        && !DependencyPhrases.mayBeIn(comment.group())
                ? add(Kind.COMMENT, start, comment.end(), "")
                : start + 1;
    }

    private int field(int start) {
        char c = source.charAt(start);
        boolean possible =
                c == '[' || c == '(' || Character.getType(source.codePointAt(start)) == Character.OTHER_SYMBOL;
        return own && possible && start > firstWord
                ? TaskFields.at(source, start)
                        .map(field -> add(Kind.FIELD, start, field.end(), field.value()))
                        .orElse(start + 1)
                : start + 1;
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
            return field(start);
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
