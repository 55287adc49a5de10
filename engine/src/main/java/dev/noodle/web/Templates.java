package dev.noodle.web;

import dev.noodle.files.Hashes;
import dev.noodle.status.Status;
import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Fills the templates. They are compiled into this package, and each takes a {@code frame} and a {@code model}. */
record Templates(PageData data) {
    private static final TemplateEngine TEMPLATES = TemplateEngine.createPrecompiled(
            null, ContentType.Html, Templates.class.getClassLoader(), Templates.class.getPackageName());

    /** What every page has around it. {@code section} is the part of the navigation that it is under. */
    record Frame(
            String title, String section, Path root, Status status, List<AttentionItem> needs, List<OtherPage> others) {
        String project() {
            return String.valueOf(root.getFileName());
        }

        /** Projects take turns on a port, and so in the browser's storage. */
        String storageKey() {
            return Hashes.brief(root.toString());
        }

        long reviews() {
            return needs.stream().filter(need -> need.kind().equals("review")).count();
        }
    }

    Response page(String template, String title, String section, Object model) {
        return page(200, template, title, section, model);
    }

    Response page(int code, String template, String title, String section, Object model) {
        Status status = data.status();
        Frame frame = new Frame(
                title,
                section,
                data.project().root(),
                status,
                AttentionItem.all(data, status),
                OtherPage.all(data.project()));
        return render(code, template, Map.of("frame", frame, "model", model));
    }

    /** A page that is pinned whole, and so is only worked out when its key is new to the browser. */
    Response pinned(
            Request request, String key, String template, String title, String section, Supplier<Object> model) {
        return request.seen().equals(key)
                ? page("kept", title, section, key)
                : page(template, title, section, model.get());
    }

    Response fragment(String template, Object model) {
        return render(200, template, Map.of("model", model));
    }

    private static Response render(int code, String template, Map<String, Object> parameters) {
        StringOutput output = new StringOutput();
        TEMPLATES.render(template + ".jte", parameters, output);
        return Response.of(code, Response.HTML, output.toString());
    }
}
