package dev.noodle.markdown;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.ScalarNode;

class FrontmatterTest {
    private static Frontmatter block(String lines) {
        return Frontmatter.read("---\n" + lines.replace("⏎", "\n") + "\nlast: kept\n---\nBody\n---\nMore\n");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '§', textBlock = """
            key: Use when: asked => Use when: asked
            key: fix issue #12 now => fix issue #12 now
            key: draft   # or ready => draft
            key: */5 * * * * => */5 * * * *
            key: [a] [b] => [a] [b]
            key: @me `now` => @me `now`
            key: no => no
            key: 1.10 => 1.10
            key: 1:30 => 1:30
            key:tight => tight
            Key : "a # b\\tc" # why => a # b\tc
            key: 'it''s' => it's
            key: 'it's' => it's
            key: "C:\\dir" => C:\\dir
            key: "Quoted" and more => "Quoted" and more
            key: >-⏎  Two: #1⏎  lines => Two: #1 lines
            key: >⏎\tTabs⏎\there => Tabs here
            key:⏎  wrapped: and⏎  on => wrapped: and on
            key: "$D/x.sh" --out "a b" => "$D/x.sh" --out "a b"
            key: './a'/b && echo 'c' => './a'/b && echo 'c'
            key: "Use when "x" fails" => Use when "x" fails
            key: 'it's Go's' => it's Go's
            key: mine⏎$schema: x⏎2fa: y => mine
            key: mine⏎Owner (team): x⏎"@type": y⏎a/b: => mine
            key: old⏎key: new => new
            meta:⏎  key: inner⏎key: outer => outer
            bad: [⏎# comment⏎key: fine => fine
            """)
    void readsWhatTheAuthorMeant(String lines, String value) {
        Frontmatter front = block(lines);
        assertThat(front.get("key")).contains(value);
        assertThat(front.get("last")).contains("kept");
        assertThat(front.body()).isEqualTo("Body\n---\nMore\n");
    }

    @Test
    void proseKeepsItsHashesAndBlocksKeepTheirLines() {
        assertThat(block("run: echo 'a # b'").prose("run")).contains("echo 'a # b'");
        assertThat(block("run: |⏎  a⏎  ---⏎    b").prose("run")).contains("a\n---\n  b");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[9, 7]",
                "[9,7,] # first",
                "9, 7",
                "['9', \"7\"]",
                "⏎  - 9 # why⏎  - '7'",
                "⏎- 9⏎# c⏎- 7",
                "[⏎  9, # a⏎  7⏎]"
            })
    void readsLists(String value) {
        assertThat(block("key: " + value).list("key")).containsExactly("9", "7");
    }

    @Test
    void anUnclosedBlockIsAProblemAndTwoRulesAreNoBlock() {
        Frontmatter unclosed = Frontmatter.read("\n---\nname: x\nBody\n");
        assertThat(unclosed.problem().orElseThrow().line()).isEqualTo(2);
        assertThat(unclosed.bodyOffset()).isZero();
        Frontmatter rules = Frontmatter.read("---\n1. [ ] Fix: it\n---\n");
        assertThat(rules.present()).isFalse();
        assertThat(rules.problem()).isEmpty();
    }

    @Test
    void settingAKeyKeepsEveryOtherByte() {
        String text = "--- \r\n# note\r\nStatus:  draft  # why\r\nlist:\r\n  - a\r\n\r\n---\r\nBody\n";
        assertThat(Frontmatter.set(text, "status", "done")).isEqualTo(text.replace(" draft", "done"));
        assertThat(Frontmatter.set(text, "list", List.of("b", "c, d")))
                .isEqualTo(text.replace("- a", "- b\r\n  - \"c, d\""));
        assertThat(Frontmatter.set(text, "new", "x")).isEqualTo(text.replace("---\r\nBody", "new: x\r\n---\r\nBody"));
        assertThat(Frontmatter.remove(text, "list")).isEqualTo(text.replace("list:\r\n  - a\r\n", ""));
        assertThat(Frontmatter.set("# Plan\r\n", "a", "b")).isEqualTo("---\r\na: b\r\n---\r\n\r\n# Plan\r\n");
    }

    @Property(seed = "4", tries = 1000)
    void whatIsSetIsReadBackHereAndByStrictYaml(@ForAll @StringLength(min = 1, max = 8) String value) {
        String text = Frontmatter.set("", "key", value);
        assertThat(Frontmatter.read(text).get("key")).contains(value);
        MappingNode strict = (MappingNode) new Yaml().compose(new StringReader(text.substring(4, text.length() - 4)));
        assertThat(((ScalarNode) strict.getValue().get(0).getValueNode()).getValue())
                .isEqualTo(value);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "key: old⏎$schema: x",
                "key: old # it's \"so\"",
                "key: \"a # old\"  # why",
                "key: old⏎  # why⏎  # and why"
            })
    void settingAValueKeepsWhatIsWrittenAroundIt(String lines) {
        String text = "---\r\n" + lines.replace("⏎", "\r\n") + "\r\n---\r\n";
        assertThat(Frontmatter.set(text, "key", "new")).isEqualTo(text.replaceFirst("\"a # old\"|old", "new"));
    }

    @Test
    void settingAListKeepsItsComments() {
        assertThat(Frontmatter.set(
                        "---\nkey: # top\n- 1 # a\n# why\n- '2'\n- 3\n  # end\n---\n", "key", List.of("2", "4", "1")))
                .isEqualTo("---\nkey: # top\n# why\n- '2'\n- 4\n- 1 # a\n  # end\n---\n");
        assertThat(Frontmatter.set("---\nkey: [\n  1, # a\n  2\n]\n---\n", "key", List.of("2", "1")))
                .isEqualTo("---\nkey: [2, 1]\n  # a\n---\n");
    }

    @Test
    void aCommentRightAfterTheColonStaysAComment() {
        assertThat(Frontmatter.set("---\nstatus:# not yet\n---\n", "status", "done"))
                .isEqualTo("---\nstatus: done # not yet\n---\n");
    }

    @Test
    void aTightCommentBelowAValueDoesNotJoinTheNewOne() {
        String text = Frontmatter.set("---\nstatus: draft\n  #why not\n---\n", "status", "done");

        assertThat(text).isEqualTo("---\nstatus: done\n  # why not\n---\n");
        assertThat(Frontmatter.read(text).get("status")).contains("done");
    }

    @Test
    void theFirstKeyOfABlockStandsAsFarInAsItsClosingLine() {
        String text = Frontmatter.set("---\n  ---\nBody\n", "status", "done");

        assertThat(text).isEqualTo("---\n  status: done\n  ---\nBody\n");
        assertThat(Frontmatter.read(text).get("status")).contains("done");
    }
}
