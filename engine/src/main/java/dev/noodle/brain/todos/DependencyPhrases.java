package dev.noodle.brain.todos;

import dev.noodle.brain.todos.TodoTokens.Kind;
import dev.noodle.brain.todos.TodoTokens.Token;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds what follows {@code depends on} and its like: in the same sentence, or opening the items of a list. */
public final class DependencyPhrases {
    /** Todos called as {@link TodoNames} knows them. It is {@code sure} if the words can't be about anything else. */
    record Name(IdRange range, boolean sure) {}

    /** {@code unclear} is the first phrase that seems to state a dependency, but names no todo. */
    record Found(
            List<Token> ids, List<Name> names, @Nullable String unclear) {}

    private static final String BULLET = "(?:[-+*•]|\\d{1,9}[.)])\\h++";
    private static final String WORD_END = "(?![\\p{IsLatin}\\p{N}])";
    private static final String ID = "\\d++(?!\\.\\d)|[A-Z][A-Z0-9_]*+-\\d++";
    private static final String NOUN = "(?i:to-?dos?|tasks?|items?|steps?|numbers?|nos?\\.|№)\\s*+";

    /** A sentence may wrap, but a blank line or a list item ends it. */
    private static final String GAP = "(?:[\\h,:*_]|&(?!#35;|num;)|(?>\\R)(?!\\h*+(?:\\R|" + BULLET + ")))*+";

    /** One todo, with the group {@code hash} or {@code noun} if it has that before its id or name. */
    private static final String TODO =
            "(?<noun>" + NOUN + ")?[*_\\[]*+(?<hash>#\\h?|\\\\#|&#35;|&num;)?(?<id>(?<number>" + ID + ")|"
                    + TodoNames.NAME + ")" + WORD_END;

    private static final String JOIN = "[_\\\\\\s\\h-]*+";
    private static final Pattern PHRASE = Pattern.compile("(?i)(?<![a-z])(?:(?<plain>depend(?:s|ent)" + JOIN
            + "(?:up)?on|blocked" + JOIN + "(?:by|on))|depends?" + JOIN + "on|wait(?:s|ing)?\\s++(?:for|on|until)"
            + "|depends|dependenc(?:y|ies)|deps|blockers?|prerequisites?|requires|needs|after|once)(?![a-z])");
    private static final Pattern FIRST =
            Pattern.compile(GAP + "(?:[=(\"']|->|→|\\p{Pd}\\h)?" + GAP + "(?i:both\\s++)?" + TODO);
    private static final Pattern NEXT = Pattern.compile("]?" + GAP + "(?:\\([^()#]{0,200}+\\)" + GAP
            + ")?(?:(?:(?i:and(?: on| by)?)|[/+]|(?<weak>[;|・]|(?i:or|plus|then|as\\s++well\\s++as)))" + GAP + ")?"
            + TODO);
    private static final Pattern FIRST_ITEM = Pattern.compile("[\\h:*_]*+\\R\\s*+" + BULLET + TODO);
    private static final Pattern NEXT_ITEM = Pattern.compile("\\V*+\\s*+" + BULLET + TODO);
    private static final Pattern RANGE_END = Pattern.compile("(?:(?<tight>" + IdRange.SIGN + "|~)|[\\h*_]*+"
            + IdRange.SIGN + "|" + GAP + IdRange.WORD + ")(?<gap>" + GAP + ")" + TODO);

    /** Without its {@code #}, a number is an id only where it can't be prose, as in "depends on 5 tests". */
    private static final Pattern ALONE = Pattern.compile("(?!,\\d{3}(?!\\d)|-\\d\\d-\\d)[\\h*_]*+(?:[,;&+/|()\\]\"'!]"
            + "|\\.(?!\\d)|\\R|$|(?i:and|or|being|landing|first)\\b|" + IdRange.JOINT + "\\s*+#?\\d)");

    private static final Pattern TODO_NOUN = Pattern.compile("(?i)to-?do|task|item");
    private static final Pattern OPENS_LINE = Pattern.compile("\\h*+(?:" + BULLET + ")?[(*_]*+");
    private static final Pattern OPENS_CLAUSE = Pattern.compile("(?:[(\\[,;.:|]|\\s\\p{Pd})[\\s*_]*+$");
    private static final Pattern NOTHING =
            Pattern.compile("(?i)[\\s:*_(.)\\p{Pd}]*+(?:$|(?:none|nothing|no|n/a)\\b)|[\\h:*_]*+\\p{Pd}\\h*+\\R");
    private static final Pattern LATER_ID = Pattern.compile("[^.;#\\v]{0,80}+#\\d");
    private static final Pattern TAG_OR_ID = Pattern.compile("(?:[A-Z][A-Z0-9_]*+-\\d++|T\\d{3,}+)(?:-\\d*+)?");
    private static final int LOOK_BACK = 40;
    private static final int MAX_QUOTED = 50;

    private final String source;
    private final String prose;
    private final int titleEnd;
    private final int ownFrom;
    private final List<Token> ids = new ArrayList<>();
    private final List<Name> names = new ArrayList<>();
    private @Nullable String unclear;

    private DependencyPhrases(String source, List<Token> others, int titleEnd, int ownFrom) {
        this.source = source;
        this.prose = prose(source, others, ownFrom);
        this.titleEnd = titleEnd;
        this.ownFrom = ownFrom;
    }

    /** What a Markdown text, such as a ticket's description, says that it depends on. */
    public static List<IdRange> in(String markdown) {
        return TodoMarkdown.ofOutsideText("- [ ]\n\n" + markdown).dependencies();
    }

    /** The dependencies of a todo, given its other tokens. Before {@code ownFrom}, only "depends on #N" and its like count. */
    static Found find(String source, List<Token> others, int titleEnd, int ownFrom) {
        DependencyPhrases phrases = new DependencyPhrases(source, others, titleEnd, ownFrom);
        Matcher phrase = PHRASE.matcher(phrases.prose);
        int at = 0;
        while (phrase.find(at)) {
            at = phrases.readAfter(phrase.start(), phrase.end(), phrase.group("plain") != null);
        }
        return new Found(phrases.ids, phrases.names, phrases.unclear);
    }

    /** Whether some words could hold a dependency. */
    static boolean mayBeIn(String words) {
        Matcher phrase = PHRASE.matcher(words);
        while (phrase.find()) {
            if (phrase.group("plain") != null || words.chars().anyMatch(Character::isDigit)) {
                return true;
            }
        }
        return false;
    }

    /** Reads what one phrase names, and returns where that ends. A word such as "after" is not {@code plain}. */
    private int readAfter(int start, int end, boolean plain) {
        boolean own = start >= ownFrom;
        if (!own && !plain) {
            return end;
        }
        boolean stated = plain && own && opensClause(start);
        boolean bare = own && (plain || (prose.startsWith(":", end) && opensClause(start)));
        Optional<Matcher> item = read(FIRST_ITEM, end, bare);
        Optional<Matcher> next = item.isPresent() ? item : read(FIRST, end, bare);
        // "After step 2" is about the todo's own steps, and so is "after task 2" in its details.
        next = next.filter(first ->
                bare || first.group("hash") != null || (start < titleEnd && matches(TODO_NOUN, first.start("noun"))));
        int at = end;
        while (next.isPresent()) {
            at = add(next.get(), stated && at == end);
            next = read(NEXT, at, own).filter(more -> more.group("weak") == null || matches(ALONE, more.end()));
            if (next.isEmpty() && item.isPresent()) {
                next = read(NEXT_ITEM, at, own);
            }
        }
        if (at == end
                && plain
                && own
                && unclear == null
                && !matches(NOTHING, end)
                && (stated || matches(LATER_ID, end))) {
            String words = source.substring(start, Math.min(source.length(), start + MAX_QUOTED));
            unclear = TodoTokens.squeeze(words.split("[,;)\\v]|\\.(?!\\S)| <!--", 2)[0]);
        }
        return at;
    }

    private boolean opensClause(int start) {
        int from = Math.max(0, start - LOOK_BACK);
        String before = prose.substring(from, start);
        if (start < titleEnd && OPENS_CLAUSE.matcher(before).find()) {
            return true;
        }
        int line = Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r'));
        // A sentence that wraps may put the phrase at a line's start, but not with a capital or after a bullet.
        return line >= 0
                && OPENS_LINE.matcher(before.substring(line + 1)).matches()
                && (Character.isUpperCase(prose.charAt(start))
                        || !before.substring(line + 1).isBlank());
    }

    /** Adds one todo, or the range that it starts, and returns where that ends. */
    private int add(Matcher first, boolean stated) {
        IdRange range = IdRange.of(first.group("id"));
        boolean marked = first.group("hash") != null;
        boolean named = first.group("number") == null
                || (!marked && !Character.isDigit(range.first().charAt(0)));
        int end = first.end();
        for (Matcher last = rangeEnd(end, named); last != null; last = rangeEnd(end, named)) {
            range = range.to(last.group("id"));
            end = last.end();
        }
        if (named) {
            names.add(new Name(range, stated || marked || first.group("noun") != null));
        } else {
            ids.add(new Token(Kind.DEPENDENCY, first.start("id"), end, range.toString()));
        }
        return end;
    }

    private @Nullable Matcher rangeEnd(int at, boolean named) {
        Matcher end = RANGE_END.matcher(prose).region(at, prose.length());
        return end.lookingAt()
                        && (named || end.group("number") != null)
                        && (isTodo(end, true)
                                || (end.group("tight") != null
                                        && end.group("gap").isEmpty()))
                ? end
                : null;
    }

    private Optional<Matcher> read(Pattern form, int at, boolean bare) {
        Matcher todo = form.matcher(prose).region(at, prose.length());
        return todo.lookingAt() && isTodo(todo, bare) ? Optional.of(todo) : Optional.empty();
    }

    private boolean isTodo(Matcher todo, boolean bare) {
        String hash = todo.group("hash");
        if (hash != null || todo.group("noun") != null) {
            return (hash != null && hash.equals("#")) || todo.start("id") >= ownFrom;
        }
        return bare && (!todo.group("id").chars().allMatch(Character::isDigit) || matches(ALONE, todo.end()));
    }

    private boolean matches(Pattern form, int at) {
        return form.matcher(prose).region(at, prose.length()).lookingAt();
    }

    /** Whether a tag is really an id such as {@code #ENG-7}, or a range that starts with one. */
    static boolean looksLikeId(Token token) {
        return token.kind() == Kind.TAG && TAG_OR_ID.matcher(token.value()).matches();
    }

    /**
     * Tags and comments are blanked: the engine puts them at a line's end, which may be in mid-sentence. Full-width
     * forms become plain ones.
     */
    private static String prose(String source, List<Token> others, int ownFrom) {
        char[] chars = source.toCharArray();
        for (int i = ownFrom; i < chars.length; i++) {
            char c = chars[i];
            chars[i] = switch (c) {
                case '、' -> ',';
                case '。' -> '.';
                case '〜' -> '~';
                default -> c >= '！' && c <= '～' ? (char) (c - '！' + '!') : c;
            };
        }
        for (Token token : others) {
            if (!looksLikeId(token)) {
                Arrays.fill(chars, token.start(), token.end(), token.kind() == Kind.CODE ? '`' : ' ');
            }
        }
        return new String(chars);
    }
}
