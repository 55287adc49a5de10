package dev.noodle.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mozilla.universalchardet.UniversalDetector;

/** The likeliest charset of bytes that are not valid UTF-8. Only they load this class, and with it the detector. */
final class CharsetGuess {
    private static final Charset WESTERN = Charset.forName("windows-1252");

    /** Other scripts come as runs of high bytes, or as Shift-JIS's kana. In Latin text, the detector is often wrong. */
    private static final Pattern OTHER_SCRIPT = Pattern.compile("\\P{ASCII}{4}|(?:[\\x81-\\x83].){2}");

    /** What other code pages look like in Windows-1252: rare signs, accents in a row, and words of accents alone. */
    private static final Pattern NOT_WESTERN =
            Pattern.compile("[^\\p{ASCII}àáâãäåçèéêëíîïñòóôöúüßÀÁÂÄÅÇÉÊÍÑÓÖÚÜ€£©®™°§×·•…–—«»‘’“”„¡¿\\xA0]"
                    + "|\\p{L}[¿¡]|£\\p{L}|[À-ÿ]{3}|(?<!\\p{L})[À-ÿ]{2}(?!\\p{L})");

    /** The detector names standards, where people's files are in what Windows makes of them. */
    private static final Map<String, String> AS_SAVED = Map.of(
            "MACCYRILLIC", "windows-1251",
            "SHIFT_JIS", "windows-31j",
            "EUC-KR", "x-windows-949",
            "TIS620", "x-windows-874");

    private CharsetGuess() {}

    static Charset of(byte[] bytes) {
        String asUtf8 = StrayBytes.decode(bytes, UTF_8);
        long strays = asUtf8.codePoints().filter(StrayBytes::is).count();
        if (asUtf8.codePoints().filter(code -> code > 0x7f).count() >= 2 * strays) {
            return UTF_8;
        }
        Charset detected = detect(bytes).orElse(WESTERN);
        // A whole line of valid UTF-8 is chance only in a charset of several bytes a character.
        boolean mixed = detected.newEncoder().maxBytesPerChar() == 1
                && asUtf8.lines()
                        .anyMatch(line -> !isAscii(line) && line.codePoints().noneMatch(StrayBytes::is));
        return mixed ? UTF_8 : detected;
    }

    /** Whether a line that was read in this charset is plainly what its author wrote. */
    static boolean isPlain(String line, Charset charset) {
        return isAscii(line)
                || (charset.equals(WESTERN) && !NOT_WESTERN.matcher(line).find());
    }

    private static boolean isAscii(String text) {
        return text.chars().allMatch(code -> code <= 0x7f);
    }

    /** It sees no word of plain ASCII, so that a tick or a tag never changes how the rest is read. */
    private static Optional<Charset> detect(byte[] bytes) {
        String raw = new String(bytes, ISO_8859_1);
        if (!OTHER_SCRIPT.matcher(raw).find()
                || !NOT_WESTERN.matcher(new String(bytes, WESTERN)).find()) {
            return Optional.empty();
        }
        String words =
                Stream.of(raw.split("\\s+", -1)).filter(word -> !isAscii(word)).collect(joining(" ", " ", " "));
        UniversalDetector detector = new UniversalDetector();
        // It gives no answer on a few words, however clear they are.
        detector.handleData(words.repeat(1 + 200 / words.length()).getBytes(ISO_8859_1));
        detector.dataEnd();
        return Optional.ofNullable(detector.getDetectedCharset())
                .map(name -> AS_SAVED.getOrDefault(name, name))
                .filter(name -> !name.startsWith("UTF") && !name.startsWith("X-") && Charset.isSupported(name))
                .map(Charset::forName)
                .filter(charset -> charset.canEncode()
                        && Arrays.equals(StrayBytes.encode(StrayBytes.decode(bytes, charset), charset), bytes));
    }
}
