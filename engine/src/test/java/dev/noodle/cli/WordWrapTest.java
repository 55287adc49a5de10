package dev.noodle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class WordWrapTest {
    @Property(seed = "1", tries = 300)
    void wrappingLosesNoWordAndBreaksNoCommand(@ForAll Random random) {
        String command = "`noodle review accept todo-1`";
        List<String> pieces = List.of("a", "longer", "支払い", "é,", command, " ");
        String text = random.ints(40, 0, pieces.size())
                .mapToObj(pieces::get)
                .collect(Collectors.joining(" "))
                .strip();
        int columns = command.length() + random.nextInt(50);

        List<String> lines = WordWrap.lines(text, columns);

        assertThat(lines)
                .allMatch(line -> WordWrap.width(line) <= columns
                        && !line.replace(command, "").contains("`"));
        assertThat(String.join(" ", lines).replaceAll(" +", " ")).isEqualTo(text.replaceAll(" +", " "));
    }
}
