package dev.noodle.brain.todos;

import dev.noodle.brain.todos.TodoTokens.Kind;
import dev.noodle.brain.todos.TodoTokens.Token;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the ids after {@code depends on} and {@code blocked by}: in the same sentence, or opening the items of a list. */
public final class DependencyPhrases {
    private static final String ID = "#(\\d++|[A-Z][A-Z0-9_]*+-\\d++)(?![\\p{L}\\p{N}])";
    private static final String BULLET = "(?:[-+*]|\\d{1,9}[.)])\\h++";

    /** A sentence may wrap, but a blank line or a list item ends it. */
    private static final String GAP = "(?:[\\h,:&*_]|(?>\\R)(?!\\h*+(?:\\R|" + BULLET + ")))*+";

    private static final Pattern PHRASE = Pattern.compile("(?i)(?<![a-z])(?:depends[\\s\\h]++on|blocked[\\s\\h]++by)");
    private static final Pattern FIRST = Pattern.compile(GAP + "(?i:todos?\\h++)?" + ID);
    private static final Pattern NEXT =
            Pattern.compile(GAP + "(?:\\([^()#]{0,200}+\\)" + GAP + ")?(?:(?i:and(?: on| by)?|[/+])" + GAP + ")?" + ID);
    private static final Pattern FIRST_ITEM = Pattern.compile("[\\h:*_]*+\\R\\s*+" + BULLET + "[*_]*+" + ID);
    private static final Pattern NEXT_ITEM = Pattern.compile("\\V*+\\s*+" + BULLET + "[*_]*+" + ID);
    private static final Pattern RANGE_END =
            Pattern.compile("(?:[\\h*_]*+" + IdRange.SIGN + "|" + GAP + IdRange.WORD + ")" + GAP + ID);
    /** Without its {@code #}, a number ends a range only where it can't be prose, as in "#3 - 5 tests need it". */
    private static final Pattern BARE_RANGE_END = Pattern.compile("(?:" + IdRange.SIGN + "|\\h*+" + IdRange.JOINT
            + "\\h*+(?=\\d++\\h*+(?:[,;)]|\\.(?!\\d)|and\\b|\\R|$)))(\\d++)(?![\\p{L}\\p{N}])");

    private static final Pattern TAG_OR_ID = Pattern.compile(ID + "(?:-\\d*+)?");

    private DependencyPhrases() {}

    /** What a Markdown text, such as a ticket's description, says that it depends on. */
    public static List<IdRange> in(String markdown) {
        return new TodoSource("- [ ]\n\n" + markdown).dependencies();
    }

    /** The dependencies of a todo, given all its other tokens. */
    static List<Token> find(String source, List<Token> others) {
        if (source.indexOf('#') < 0) {
            return List.of();
        }
        String prose = prose(source, others);
        List<Token> found = new ArrayList<>();
        Matcher phrase = PHRASE.matcher(prose);
        int at = 0;
        while (phrase.find(at)) {
            at = phrase.end();
            Optional<Token> item = read(FIRST_ITEM, prose, at);
            Optional<Token> next = item.isPresent() ? item : read(FIRST, prose, at);
            while (next.isPresent()) {
                Token whole = withRange(next.get(), prose);
                found.add(whole);
                at = whole.end();
                next = read(NEXT, prose, at);
                if (next.isEmpty() && item.isPresent()) {
                    next = read(NEXT_ITEM, prose, at);
                }
            }
        }
        return found;
    }

    private static Token withRange(Token start, String prose) {
        Token range = start;
        for (Optional<Token> end = rangeEnd(prose, range.end()); end.isPresent(); end = rangeEnd(prose, range.end())) {
            String ids = IdRange.of(start.value()).to(end.get().value()).toString();
            range = new Token(Kind.DEPENDENCY, start.start(), end.get().end(), ids);
        }
        return range;
    }

    private static Optional<Token> rangeEnd(String prose, int at) {
        return read(RANGE_END, prose, at).or(() -> read(BARE_RANGE_END, prose, at));
    }

    /** Whether a tag is really an id such as {@code #ENG-7}, or a range that starts with one. */
    static boolean looksLikeId(Token token) {
        return token.kind() == Kind.TAG
                && TAG_OR_ID.matcher("#" + token.value()).matches();
    }

    /** Tags and comments are blanked: the engine puts them at a line's end, which may be in mid-sentence. */
    private static String prose(String source, List<Token> others) {
        char[] chars = source.toCharArray();
        for (Token token : others) {
            if (!looksLikeId(token)) {
                Arrays.fill(chars, token.start(), token.end(), token.kind() == Kind.CODE ? '`' : ' ');
            }
        }
        return new String(chars);
    }

    private static Optional<Token> read(Pattern form, String prose, int at) {
        Matcher id = form.matcher(prose).region(at, prose.length());
        return id.lookingAt()
                ? Optional.of(new Token(Kind.DEPENDENCY, id.start(1), id.end(), id.group(1)))
                : Optional.empty();
    }
}
