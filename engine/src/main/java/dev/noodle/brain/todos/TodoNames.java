package dev.noodle.brain.todos;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the todos that a dependency calls by something else than an id: {@code T001}, {@code 2.1} or a Tasks id. */
final class TodoNames {
    /** A pattern for a name that a title may start with. */
    static final String NAME = "[A-Z]{1,10}+-?\\d{1,9}+(?:\\.\\d{1,9}+){0,5}+|\\d{1,9}+(?:\\.\\d{1,9}+){1,5}+";

    private static final Pattern TITLED =
            Pattern.compile("[*_\\[]*+(?:(" + NAME + ")(?![\\p{L}\\p{N}])|(\\d{1,9}+)\\\\?[.)](?!\\d))");

    private final List<String> ids;
    private final Map<String, List<Integer>> places = new HashMap<>();
    private final Set<String> series = new HashSet<>();

    /** The three lists are of the same todos, in file order. */
    TodoNames(List<String> ids, List<String> titles, List<TodoMarkdown> items) {
        this.ids = ids;
        for (int i = 0; i < ids.size(); i++) {
            Set<String> names = new HashSet<>(new TaskFields(items.get(i)).ids());
            ofTitle(titles.get(i)).ifPresent(names::add);
            if (TodoIds.number(ids.get(i)) < 0) {
                names.add(ids.get(i));
            }
            for (String name : names) {
                places.computeIfAbsent(name, unused -> new ArrayList<>()).add(i);
                series.add(seriesOf(name));
            }
        }
    }

    static Optional<String> ofTitle(String title) {
        Matcher name = TITLED.matcher(title);
        return name.lookingAt() ? Optional.of(name.group(name.group(1) == null ? 2 : 1)) : Optional.empty();
    }

    /** The ids of the todos that an item names. A number without its {@code #} may be a name as well as an id. */
    Stream<String> neededBy(TodoMarkdown item, String ownId) {
        Stream<String> numbered = item.bareDependencies().stream().flatMap(this::find);
        return Stream.concat(named(item).flatMap(name -> find(name.range())), numbered)
                .filter(id -> !id.equals(ownId));
    }

    /** In mid-sentence, a name such as {@code S3} means a todo only where other todos are called like it. */
    Optional<String> doubt(TodoMarkdown item) {
        return named(item)
                .flatMap(name -> Stream.of(name.range().first(), name.range().last())
                        .filter(end -> !places.containsKey(end) && (name.sure() || series.contains(seriesOf(end)))))
                .findFirst()
                .map(name -> "depends on " + name + ", but no todo is called that; correct or remove it");
    }

    private static Stream<DependencyPhrases.Name> named(TodoMarkdown item) {
        return Stream.concat(
                item.phrases().names().stream(),
                new TaskFields(item)
                        .dependencies().stream().map(id -> new DependencyPhrases.Name(new IdRange(id, id), true)));
    }

    /** A name that todos share means all of them, and a range means those from end to end in the file. */
    private Stream<String> find(IdRange range) {
        List<Integer> first = places.getOrDefault(range.first(), List.of());
        List<Integer> last = places.getOrDefault(range.last(), List.of());
        if (first.isEmpty() || last.isEmpty() || range.first().equals(range.last())) {
            return Stream.concat(first.stream(), last.stream()).map(ids::get);
        }
        return IntStream.rangeClosed(
                        Math.min(first.get(0), last.get(0)),
                        Math.max(first.get(first.size() - 1), last.get(last.size() - 1)))
                .mapToObj(ids::get);
    }

    private static String seriesOf(String name) {
        return name.replaceAll("\\d++", "0");
    }
}
