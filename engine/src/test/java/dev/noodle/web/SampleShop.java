package dev.noodle.web;

import static java.util.stream.Collectors.joining;

import dev.noodle.e2e.TestProject;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;

/** A lifelike project, whose agent is a shell script that prints Claude's stream. Each todo ends in another state. */
final class SampleShop {
    private static final String TODOS = """
            # Todos

            ## This week

            1. [ ] Add a `/healthz` route #api
            2. [ ] Page the order list #api

               The list times out for customers with many orders.

               - [ ] Use a cursor, not an offset
               - [ ] Keep the old response shape

            3. [ ] Round prices half up #billing
            4. [ ] Refund orders that were paid by gift card #billing
            5. [ ] Upgrade the tax tables #billing
            6. [ ] Show the delivery date at checkout #web
            7. [ ] Retry failed webhooks #api

            ## Later

            8. [ ] Gift cards [[plans/gift-cards]]
            9. [ ] Export orders as CSV #hold #api

               The accountants open it in a spreadsheet.

            10. [ ] أضف صفحة الدفع (v2) إلى واجهة API الجديدة! #hold #web
            11. [ ] Drop the old cart tables #hold
            """;

    private static final String PLAN = """
            # Gift cards

            ## Phase 1: Store the cards
            <!-- wave: 1 | files: [src/cards.py] -->
            Add the table, with a balance in cents.

            ## Phase 2: Pay with a card
            <!-- wave: 2 | depends_on: [1] | files: [src/checkout.py] -->
            Take the balance first, and charge the rest.
            """;

    private static final String NOTE = """
            # Money

            Prices are **whole cents**, and are rounded only once. See [[gift-cards]].

            ### Rules

            - [x] Store cents
            - [ ] Round half up

            | Currency | Unit | Rounding | Provider | Settlement | Refund window | Reporting |
            |---|---|---|---|---|---|---|
            | EUR | cent | half up | acquirer | daily | fourteen days | quarterly |
            """;

    private static final String AGENT = """
            say() { printf '{"type":"assistant","message":{"id":"m","usage":{"input_tokens":18200,"output_tokens":900},"content":[{"type":"text","text":"%s"}]}}\\n' "$1"; }
            call() { printf '{"type":"assistant","message":{"id":"m","content":[{"type":"tool_use","id":"t","name":"%s","input":%s}]}}\\n' "$1" "$2"; }
            end() { say "$1"; printf '{"type":"result","subtype":"success","result":"%s","total_cost_usd":%s,"usage":{"input_tokens":41000,"output_tokens":2600}}\\n' "$1" "$2"; exit; }
            [ "$SKILL" = verify ] && end 'I ran the tests and tried the **edge cases**. Each does what the todo asks.\\n\\nVERDICT: PASS' 0.18
            say 'I will read the code first.'
            call Grep '{"pattern":"def list_orders","path":"'"$PWD"'/src"}'
            case $ID.$N in
            todo-2.1)
              sed -i 's/customer, offset=0/customer, after=None/; s/db.query(ORDERS, customer.id, offset)/db.query(ORDERS, customer.id, after or 0, PAGE)/' src/orders.py
              printf '\\n\\ndef next_cursor(rows):\\n    # None tells the client that this was the last page.\\n    return rows[-1].id if len(rows) == PAGE else None\\n' >>src/orders.py
              printf 'def test_the_last_page_has_no_cursor():\\n    assert next_cursor([]) is None\\n' >tests/test_paging.py
              seq 600 | sed 's/.*/  "package-&": "1.0.0",/' >package-lock.json
              git mv docs/api.md docs/http.md
              cp "$CTL/orders.png" "$NOODLE_EVIDENCE_DIR"; echo '<svg onload="x()"/>' >"$NOODLE_EVIDENCE_DIR/probe.svg"
              ln -s "$CTL/agent.sh" "$NOODLE_EVIDENCE_DIR/link.png"
              save; end 'The list is paged by cursor now.\\n\\n- `after` replaces `offset`\\n- The response has the same shape' 0.94 ;;
            todo-2.*) sed -i 's/PAGE = 50/PAGE = settings.page_size/' src/orders.py; save; end 'The page size is a setting.' 0.31 ;;
            todo-4.1) end 'Where should the money go?\\n\\n1. **Store credit**\\n2. A new gift card\\n\\nVERDICT: NEEDS-CLARIFICATION' 0.22 ;;
            todo-5.1) work broken; end 'All tests should pass.' 0.67 ;;
            todo-5.*) git rm -q broken; work; end 'The tables are current.' 0.2 ;;
            todo-6.1)
              echo '{"type":"system","subtype":"permission_denied","tool_name":"mcp__figma","tool_input":{}}'
              work src/delivery.py; end 'The date shows under the address.' 0.52 ;;
            todo-3.2) exit 1 ;;
            schedule.*) end 'Billing comes first this week.' 0.05 ;;
            todo-7.*)
              echo 'RETRIES = 5' >src/webhooks.py
              call TodoWrite '{"todos":[{"content":"Find the sender","status":"completed"},{"content":"Back off","status":"in_progress"}]}'
              call Edit '{"file_path":"'"$PWD"'/src/webhooks.py"}'; await never ;;
            *) work "src/$ID.py"; end 'Done, with a test.' 0.41 ;;
            esac
            """;

    private SampleShop() {}

    static TestProject create() throws IOException {
        TestProject project = new TestProject(TODOS, AGENT);
        project.sh("mkdir ../bin; printf '#!/bin/sh\\n[ $1 = -p ] || exit 0\\nexec sh "
                + project.control.resolve("agent.sh")
                + "\\n' >../bin/claude; chmod +x ../bin/claude; mv ../project ../shop");
        project.directory = project.top.resolve("shop");
        project.environment.put("PATH", project.top.resolve("bin") + ":" + project.environment.get("PATH"));
        ImageIO.write(screenshot(), "png", project.control.resolve("orders.png").toFile());
        return project.set("mode", "\"supervised\"")
                .set("routing.defaults.provider", "\"claude\"")
                .set("pipeline.stages", "[\"execute\", \"verify\"]")
                .set("plans.approval", "\"required\"")
                .set("limits.attempts", "1")
                .set("limits.day_usd", "60")
                .gate(
                        "test",
                        "! test -e broken || { printf '\\033[31mFAILED\\033[0m tests/test_tax.py::test_reduced_rate\\n'; exit 1; }")
                .write("src/orders.py", orders())
                .write(
                        "tests/test_orders.py",
                        "def test_a_new_customer_has_no_orders():\n    assert list_orders(new()) == []\n")
                .write("docs/api.md", "# The API\n")
                .write("brain/money.md", NOTE)
                .write("brain/plans/gift-cards.md", PLAN);
    }

    private static String orders() {
        return "from shop import db, settings\n\nPAGE = 50\n"
                + IntStream.rangeClosed(1, 12)
                        .mapToObj(i ->
                                "\n\ndef report_" + i + "(day):\n    return db.total(\"orders\", day, " + i + ")\n")
                        .collect(joining())
                + """


                def list_orders(customer, offset=0):
                    # The oldest come first.
                    rows = db.query(ORDERS, customer.id, offset)
                    return [Order(row) for row in rows]
                """;
    }

    private static BufferedImage screenshot() {
        BufferedImage image = new BufferedImage(240, 150, BufferedImage.TYPE_INT_RGB);
        IntStream.range(0, 240 * 150)
                .forEach(i -> image.setRGB(
                        i % 240, i / 240, i / 240 < 24 ? 0x1f5fc4 : i / 240 % 25 == 0 ? 0xdddddd : 0xffffff));
        return image;
    }
}
