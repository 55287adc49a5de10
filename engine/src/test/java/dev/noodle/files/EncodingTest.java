package dev.noodle.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EncodingTest {
    private static DecodedText todo(String title, String charset) {
        return DecodedText.decode(saved("# Todos\n1. [ ] " + title + "\n", charset), "todos.md");
    }

    private static byte[] saved(String text, String charset) {
        return text.getBytes(Charset.forName(charset));
    }

    /** UTF-8, but for each question mark, which is the é of Windows-1252. */
    private static byte[] withStrays(String text) {
        return new String(text.getBytes(UTF_8), ISO_8859_1).replace('?', 'é').getBytes(ISO_8859_1);
    }

    @ParameterizedTest
    @CsvSource({
        "windows-1251, Исправить вход",
        "windows-1251, Добавить выгрузку отчётов и обновить документацию",
        "KOI8-R, Добавить выгрузку отчетов и обновить документацию",
        "windows-1253, Διόρθωση της σελίδας σύνδεσης και των δοκιμών",
        "GBK, 修复登录页面的错误并更新文档",
        "Big5, 修復登入頁面的錯誤並更新文件",
        "windows-31j, ログイン画面の表示を修正する",
        "EUC-JP, ログイン画面の表示を修正する",
        "EUC-KR, 로그인 화면의 오류를 수정하고 문서를 갱신한다"
    })
    void aCodePageIsReadNamedAndKept(String charset, String title) {
        DecodedText text = todo(title, charset);

        assertThat(text.content()).isEqualTo("# Todos\n1. [ ] " + title + "\n");
        assertThat(text.doubt().orElseThrow().in("todos.md")).startsWith("todos.md:2: the file is not UTF-8");
        assertThat(text.with(text.content().replace("[ ]", "[x]")).bytes())
                .isEqualTo(saved("# Todos\n1. [x] " + title + "\n", charset));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Rename the café", "Größe ändern – für 5 €", "“Été” à Noël…", "¿Añadir sesión?", "Ação"})
    void westernTextIsReadWithoutAWord(String title) {
        assertThat(todo(title, "windows-1252").content()).contains(title);
        assertThat(todo(title, "windows-1252").doubt()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "windows-1250, Napraw błąd",
        "windows-1250, Opravit přihlášení",
        "windows-1254, Giriş sayfası",
        "windows-1256, إصلاح تسجيل الدخول",
        "windows-1251, Да",
        "GBK, 修复"
    })
    void whatTheDetectorMayMissIsNamed(String charset, String title) {
        assertThat(todo(title, charset).doubt()).map(DecodedText.Doubt::line).contains(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Исправить вход", "é", "\uFEFFplain", "\uDBFF\uDEE9 тоже обычный символ"})
    void aStrayByteSpoilsOneCharacterAndIsKept(String first) {
        DecodedText text = DecodedText.decode(withStrays(first + "\n[ ] caf? au lait?\n"), "todos.md");

        assertThat(text.content()).containsPattern("\n\\[ ] caf. au lait.\n");
        assertThat(text.with(text.content().replace("[ ]", "[x] 日本")).bytes())
                .isEqualTo(withStrays(first + "\n[x] 日本 caf? au lait?\n"));
    }

    @Test
    void aStrayByteIsNamedWithItsLine() {
        DecodedText text = DecodedText.decode(withStrays("Исправить вход\r\ncaf?\r\n"), "todos.md");

        assertThat(text.content()).startsWith("Исправить вход\r\ncaf");
        assertThat(text.doubt().orElseThrow().in("todos.md")).startsWith("todos.md:2: the byte E9 is not UTF-8");
    }
}
