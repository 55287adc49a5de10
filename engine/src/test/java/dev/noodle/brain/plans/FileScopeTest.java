package dev.noodle.brain.plans;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileScopeTest {
    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            a.py ./a.py true
            A.py a.py true
            src src/a.py true
            src src2/a.py false
            conf.d conf.d/a.conf true
            conf.d conf.d/*.conf true
            src/*.py src/test_* true
            src/*.py src/*.js false
            src/*.py src/lib/a.py false
            **/*.py src/a.js false
            **/*.py **/*.js false
            **/*.py src true
            src/**/*.py src/a.js false
            src/**/a.py **/lib/*.py true
            app/[id]/page.tsx app/[slug]/page.tsx false
            v[0-9].sql v7.sql true
            v[!0-9].sql v7.sql false
            v[0-5].sql v[5-9].sql true
            v[0-4].sql v[5-9].sql false
            v[!0-4].sql v[0-5].sql true
            v[!a].sql v[!b].sql true
            v[!0-9].sql v[3-4].sql false
            v?.sql v[!0-9].sql true
            . x/y.z true
            """)
    void overlap(String one, String other, boolean expected) {
        assertThat(FileScope.overlap(List.of(one), List.of(other))).isEqualTo(expected);
        assertThat(FileScope.overlap(List.of(other), List.of(one))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            a.txt a.txt true
            a.txt a.txt.bak false
            a.txt A.txt false
            a.txt * false
            src/ src/x/y.py true
            src\\x src/x/y.py true
            src/*.py src/x/y.py false
            src/**/*.py src/y.py true
            src/**.py src/x/y.py true
            *.{js,ts} a.ts true
            app/[id]/page.tsx app/[id]/page.tsx true
            {{name}}/a.py {{name}}/a.py true
            """)
    void covers(String declared, String path, boolean expected) {
        assertThat(FileScope.covers(List.of(declared), path)).isEqualTo(expected);
    }

    @Test
    void nothingDeclaredMeetsNothing() {
        assertThat(FileScope.overlap(List.of(), List.of("**"))).isFalse();
        assertThat(FileScope.covers(List.of(""), "a")).isFalse();
    }

    @Test
    void manyStarsAndBracesStayBounded() {
        assertThat(FileScope.covers(List.of("*a".repeat(200) + "b", "{a,b}".repeat(40) + "c"), "a".repeat(400)))
                .isFalse();
    }

    @Test
    void tooManyChoicesAreReadAsAllThatTheyCouldBe() {
        String entry = "src/" + "{a,b/c}".repeat(300);
        assertThat(Glob.read(entry)).hasSize(1);
        assertThat(FileScope.overlap(List.of(entry), List.of("src/b/cb/c"))).isTrue();
        assertThat(FileScope.overlap(List.of(entry), List.of("docs/a"))).isFalse();
    }
}
