package dev.noodle.files;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Keys and tokens that can be told by their form alone. */
final class SecretShapes {
    private static final Pattern MADE_UP = Pattern.compile("(?i)example|placeholder|your[_-]|x{6}|0{8}");

    /** {@code marks} are words of which each match has one. Looking for those first is many times quicker. */
    private record Shape(String name, List<String> marks, Pattern pattern) {
        Shape(String name, String marks, String pattern) {
            this(name, List.of(marks.split(",", -1)), Pattern.compile("(?<![A-Za-z0-9])(?:" + pattern + ")"));
        }
    }

    private static final List<Shape> SHAPES = List.of(
            // The body is taken as far as it goes, since an output may be cut before the closing line.
            new Shape(
                    "a private key",
                    "PRIVATE KEY",
                    "-----BEGIN [A-Z ]{0,20}PRIVATE KEY(?: BLOCK)?-----(?s:.{0,160}?)[A-Za-z0-9+/]{40}"
                            + "(?:(?s:.{0,16000}?)-----END [A-Z ]{0,40}-----|[A-Za-z0-9+/=\\r\\n]*+)"),
            new Shape("an AWS key", "AKIA,ASIA", "A[KS]IA[A-Z2-7]{16}(?![A-Za-z0-9+/])"),
            new Shape(
                    "a GitHub token",
                    "ghp_,gho_,ghu_,ghs_,ghr_,github_pat_",
                    "gh[pousr]_[A-Za-z0-9]{36,}+|github_pat_\\w{60,}+"),
            new Shape("a GitLab token", "glpat-", "glpat-[\\w-]{20,}+"),
            new Shape(
                    "a model provider's key",
                    "sk-",
                    "sk-(?:ant|proj|svcacct|admin|or)-[\\w-]{32,}+|sk-[A-Za-z0-9]{32,}+"),
            new Shape("a Google key", "AIza", "AIza[\\w-]{35}(?![\\w-])"),
            new Shape("a Slack token", "xox", "xox[abeprs]-\\d[A-Za-z0-9-]{20,}+"),
            new Shape(
                    "a webhook's address",
                    "hooks.slack.com,/api/webhooks/",
                    "hooks\\.slack\\.com/services/\\w++/\\w++/\\w{20,}+|discord(?:app)?\\.com/api/webhooks/\\d++/[\\w-]{40,}+"),
            new Shape("a Stripe key", "k_live_", "[sr]k_live_[A-Za-z0-9]{20,}+"),
            new Shape("a registry's token", "npm_,pypi-", "npm_[A-Za-z0-9]{36,}+|pypi-AgE[\\w-]{50,}+"),
            new Shape("a Hugging Face token", "hf_", "hf_[A-Za-z0-9]{34,}+"),
            new Shape("a SendGrid key", "SG.", "SG\\.[\\w-]{22}\\.[\\w-]{43}"),
            new Shape(
                    "a tracker's token",
                    "lin_api_,ntn_,ATATT3",
                    "(?:lin_api_|ntn_)[A-Za-z0-9]{40,}+|ATATT3[\\w=-]{100,}+"));

    private SecretShapes() {}

    static Stream<Secrets.Secret> in(String text) {
        return SHAPES.stream()
                .filter(shape -> shape.marks().stream().anyMatch(text::contains))
                .flatMap(shape -> shape.pattern()
                        .matcher(text)
                        .results()
                        .map(MatchResult::group)
                        .filter(value ->
                                value.startsWith("-") || !MADE_UP.matcher(value).find())
                        .map(value -> new Secrets.Secret(shape.name(), value)));
    }
}
