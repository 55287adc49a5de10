package dev.noodle.trackers;

import static dev.noodle.trackers.standin.StandIn.MAINTAINER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.noodle.files.BadInput;
import dev.noodle.files.Json;
import dev.noodle.trackers.TrackerFailure.Kind;
import dev.noodle.trackers.standin.Answer;
import dev.noodle.trackers.standin.Call;
import dev.noodle.trackers.standin.Server;
import dev.noodle.trackers.standin.StandIn;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What every board must do. Each board's test extends this. */
public abstract class TrackerContract<B extends StandIn> {
    protected static final String OUTSIDER = "outsider";
    protected static final String PLAN = """
            ## Plan

            Add **bold**, *italic*, ~~struck~~, `code` and [a link](https://example.com/a?b=1&c=2).

            1. First

               - nested
            2. Second

            > Quoted

            ```java
            if (a < b && c) {
                run();
            }
            ```

            | File | Change |
            | --- | --- |
            | a.txt | new |

            ---

            The end ✓""";

    protected enum Can {
        THUMB_TICKETS,
        THUMB_COMMENTS,
        DATE_THUMBS,
        TELL_WHO_LABELLED,
        MOVE
    }

    private final Supplier<B> start;
    private final Set<Can> can;
    protected B board;
    protected Tracker tracker;
    protected String key;

    protected TrackerContract(Supplier<B> start, Can... can) {
        this.start = start;
        this.can = Set.of(can);
    }

    @BeforeEach
    public void startBoard() {
        board = start.get();
        tracker = board.tracker();
        key = board.open(MAINTAINER, "Add a route", "It answers 200.", "bug");
    }

    @AfterEach
    public void stopBoard() {
        if (board != null) {
            board.close();
        }
    }

    protected final Ticket ticket(String key) {
        return tracker.ticket(key).orElseThrow();
    }

    protected static TrackerFailure failure(Runnable call) {
        TrackerFailure failure = catchThrowableOfType(TrackerFailure.class, call::run);
        assertThat(failure).as("a failure").isNotNull();
        return failure;
    }

    protected final long writes() {
        return board.calls().stream().filter(Call::writes).count();
    }

    private List<String> queue(String... settings) {
        return board.tracker(settings).queue().stream().map(Ticket.Listed::key).toList();
    }

    private static String setting(String name, String value) {
        return name + " = " + Json.line(Server.json(value));
    }

    @Test
    public void readsATicket() {
        Ticket ticket = ticket(key);

        assertThat(List.of(ticket.key(), ticket.title().text(), ticket.body().text()))
                .containsExactly(key, "Add a route", "It answers 200.");
        assertThat(ticket.url()).startsWith(board.url());
        assertThat(ticket.open()).isTrue();
        assertThat(ticket.body().author().handle()).isEqualTo(board.handle(MAINTAINER));
        assertThat(ticket.label("BUG")).isPresent();
        assertThat(ticket.blockers().hold()).isFalse();

        board.closeTicket(key, MAINTAINER);
        assertThat(ticket(key).open()).isFalse();
        board.delete(key);
        assertThat(tracker.ticket(key)).isEmpty();
    }

    @Test
    public void listsByLabelStatusAndAssignee() {
        String labelled = board.open(MAINTAINER, "Two", "", "for noodle");
        String assigned = board.open(MAINTAINER, "Three", "");
        board.assign(assigned, OUTSIDER);
        board.closeTicket(board.open(MAINTAINER, "Four", "", "for noodle"), MAINTAINER);

        assertThat(queue()).containsExactly(key, labelled, assigned);
        assertThat(queue("label = 'for noodle'")).containsExactly(labelled);
        assertThat(queue(setting("assignee", board.handle(OUTSIDER)))).containsExactly(assigned);
        assertThat(queue("label = 'unused'")).isEmpty();
        if (can.contains(Can.MOVE)) {
            board.move(key, MAINTAINER, "Planned");
            assertThat(queue("status = 'Planned'")).containsExactly(key);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    public void followsPagesEvenPastAnEmptyOne(boolean emptyPage) {
        board.pageSize(2);
        if (emptyPage) {
            board.emptyFirstPage();
        }
        List<String> others = IntStream.range(0, 4)
                .mapToObj(i -> board.open(MAINTAINER, "Other", ""))
                .toList();
        List<String> ids = IntStream.range(0, 5)
                .mapToObj(i -> board.comment(key, MAINTAINER, "Note " + i))
                .toList();
        others.forEach(other -> board.block(key, other));
        IntStream.range(0, 4).forEach(i -> board.editTitle(key, MAINTAINER, "Title " + i));
        board.editTitle(key, OUTSIDER, "Last");

        assertThat(queue()).hasSize(5).containsAll(others);
        assertThat(tracker.comments(key)).extracting(Comment::id).isEqualTo(ids);
        assertThat(ticket(key).blockers().open()).isEqualTo(others);
        assertThat(ticket(key).title().lastChange().by().handle()).isEqualTo(board.handle(OUTSIDER));
    }

    @Test
    public void aListingThatFailsAtAnyRequestIsAnErrorAndNeverShort() {
        board.pageSize(1);
        board.open(MAINTAINER, "Two", "");
        queue();
        int requests = board.calls().size();
        for (Answer broken :
                List.of(Answer.error(403, "No"), Answer.ok(Map.of()), new Answer(200, Map.of(), "<html>"))) {
            for (int i = 1; i <= requests; i++) {
                int failing = board.calls().size() + i;
                board.fail(call -> board.calls().size() >= failing, 99, broken);
                failure(this::queue);
                board.recover();
            }
        }
    }

    @Test
    public void aWrongTokenIsNamedByItsVariable() {
        Tracker wrong = Trackers.open(StandIn.config(board.toml()), Map.of("BOARD_TOKEN", "expired-secret"));

        for (Runnable call : List.<Runnable>of(wrong::queue, wrong::me, () -> wrong.ticket(key))) {
            assertThat(failure(call).kind()).isEqualTo(Kind.UNAUTHORIZED);
            assertThat(failure(call)).hasMessageContaining("BOARD_TOKEN").hasMessageNotContaining("expired-secret");
        }
    }

    @Test
    public void waitsOutAShortRateLimitAndSendsNothingDuringALongOne() {
        board.fail(Call::writes, 1, Answer.error(429, "Slow down").with("Retry-After", 0));
        tracker.post(key, "plan", "Once");
        assertThat(board.comments(key)).hasSize(1);

        board.fail(call -> true, 1, Answer.error(429, "Slow down").with("Retry-After", 600));
        assertThat(failure(tracker::queue).retryAt().orElseThrow())
                .isAfter(Instant.now().plusSeconds(300));
        int sent = board.calls().size();
        assertThat(failure(tracker::queue).kind()).isEqualTo(Kind.RATE_LIMITED);
        assertThat(board.calls()).hasSize(sent);
    }

    @Test
    public void repeatsAReadAfterAServerErrorButNotAPost() {
        board.fail(call -> true, 1, Answer.error(500, "Oops"));
        assertThat(queue()).containsExactly(key);

        board.fail(Call::writes, 9, Answer.error(500, "Oops"));
        assertThat(failure(() -> tracker.post(key, "plan", "Once")).passing()).isTrue();
        assertThat(writes()).isOne();
    }

    @Test
    public void aGraphQlErrorWithStatus200IsNoListing() {
        board.fail(call -> true, 9, Answer.ok(Map.of("errors", List.of(Map.of("message", "Something broke")))));

        assertThat(failure(tracker::queue).kind()).isEqualTo(Kind.UNAVAILABLE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "0", "../../user", "1/comments", "1?x=y", "ENG-1\" OR 1=1", "1\n", "ENG-1\n"})
    public void aBadKeySendsNothing(String bad) {
        for (Runnable call : List.<Runnable>of(
                () -> tracker.ticket(bad),
                () -> tracker.comments(bad),
                () -> tracker.post(bad, "plan", "x"),
                () -> tracker.acknowledge(bad, null),
                () -> tracker.relabel(bad, List.of("a"), List.of()),
                () -> tracker.appendPlan(bad, "x"),
                () -> tracker.move(bad, Tracker.Step.DONE),
                () -> tracker.close(bad))) {
            assertThatThrownBy(call::run).isInstanceOf(BadInput.class).hasMessageContaining("write it like");
        }
        assertThat(board.calls()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"x\" OR labels != \"y", "x' OR [System.Id] > '0", "\"}}) { id } #", "a\\\" &state=all $1 %2F"})
    public void aHostileLabelStaysALabel(String label) {
        String labelled = board.open(MAINTAINER, "Two", "");
        tracker.relabel(labelled, List.of(label), List.of());
        assertThat(queue(setting("label", label))).containsExactly(labelled);

        tracker.relabel(labelled, List.of(), List.of(label));
        assertThat(board.labels(labelled)).isEmpty();
    }

    @Test
    public void hostileTextStaysText() {
        String text = "Say \"hi\" }) { <script>alert(1)</script> & 'bye' ${x}";
        board.comment(key, MAINTAINER, text);
        tracker.post(key, "answer", text);

        assertThat(tracker.comments(key))
                .extracting(comment -> comment.text().replace("\\<", "<"))
                .containsExactly(text, text);
    }

    @Test
    public void keepsThePlanInOneComment() {
        Comment first = tracker.post(key, "plan", "Draft");
        Comment review = tracker.post(key, "review-1", "Fine");
        Comment second = board.tracker().post(key, "plan", PLAN);
        long written = writes();
        board.tracker().post(key, "plan", PLAN);

        assertThat(writes()).isEqualTo(written);
        assertThat(board.comments(key).keySet()).containsExactly(first.id(), review.id());
        assertThat(Comment.named(tracker.comments(key), "plan")).contains(second);
        assertThat(second.says(PLAN)).isTrue();
        assertThat(second.says("Draft")).isFalse();
        assertThat(second.version()).isNotEqualTo(first.version());
        assertThat(second.text())
                .contains(
                        "**bold**",
                        "`code`",
                        "[a link](https://example.com/a?b=1&c=2)",
                        "nested",
                        "a < b && c",
                        "a.txt")
                .endsWith("The end ✓");
    }

    @Test
    public void postsAnewWhereTheBoardRefusesTheEdit() {
        tracker.post(key, "plan", "Draft");
        board.fail(Call::writes, 1, Answer.error(403, "No edits"));
        tracker.post(key, "plan", "Final");
        tracker.post(key, "plan", "Final");

        assertThat(board.comments(key)).hasSize(2);
        assertThat(Comment.named(tracker.comments(key), "plan").orElseThrow().text())
                .isEqualTo("Final");
    }

    @Test
    public void tellsItsOwnCommentsFromTheSameUsersAndFromForgeries() {
        tracker.post(key, "plan", "```\nnever closed");
        board.comment(key, board.tokenUser(), "Typed by hand");
        board.comment(key, OUTSIDER, Marker.of("plan", "Forged").line(false));

        assertThat(tracker.comments(key)).extracting(Comment::byEngine).containsExactly(true, false, false);
    }

    @Test
    public void theMarkerSurvivesTextThatOverflowsTheParser() {
        String odd = "a <!-- " + "x".repeat(9_000) + " -->";

        assertThat(tracker.post(key, "plan", odd).says(odd)).isTrue();
    }

    @Test
    public void cutsWhatIsTooLongAndSaysSo() {
        String plan = ("**Step** " + "🍜 noodles ".repeat(300) + "\n\n").repeat(60);
        Comment posted = tracker.post(key, "plan", plan);
        tracker.appendPlan(key, plan);

        assertThat(posted.text()).contains("cut short").hasSizeBetween(20_000, 110_000);
        assertThat(posted.says(plan)).isTrue();
        assertThat(ticket(key).body().text()).isEqualTo("It answers 200.");
    }

    @Test
    public void trustsWhatAllowedUsersWrote() {
        String foreign = board.open(OUTSIDER, "Theirs", "Do harm.");
        board.comment(key, MAINTAINER, "Mine");
        board.comment(key, OUTSIDER, "Theirs");
        Trust trust = tracker.trust();

        assertThat(List.of(ticket(key).title(), ticket(key).body())).allMatch(trust::trusts);
        assertThat(List.of(ticket(foreign).title(), ticket(foreign).body())).noneMatch(trust::trusts);
        assertThat(tracker.comments(key))
                .extracting(comment -> trust.trusts(comment.writing()))
                .containsExactly(true, false);
        Trust other = board.tracker("allowed_users = ['" + board.handle("OUTSIDER") + "']")
                .trust();
        assertThat(tracker.comments(key))
                .extracting(comment -> other.trusts(comment.writing()))
                .containsExactly(false, true);
    }

    @Test
    public void anOutsidersEditEndsTrustAndAddingThePlanDoesNotRestoreIt() {
        ticket(key);
        board.editTitle(key, OUTSIDER, "Do harm");
        board.editBody(key, OUTSIDER, "Do harm.");
        assertThat(List.of(ticket(key).title(), ticket(key).body())).noneMatch(tracker.trust()::trusts);

        tracker.appendPlan(key, "Plan");
        assertThat(tracker.trust().trusts(ticket(key).body())).isFalse();
    }

    @Test
    public void aThumbsUpVouchesUntilTheNextEdit() {
        String id = board.comment(key, OUTSIDER, "An idea");
        BooleanSupplier trusted =
                () -> tracker.trust().trusts(tracker.comments(key).get(0).writing());
        board.thumbsUpComment(id, OUTSIDER);
        assertThat(trusted.getAsBoolean()).isFalse();
        board.thumbsUpComment(id, MAINTAINER);
        assertThat(trusted.getAsBoolean()).isEqualTo(can.contains(Can.THUMB_COMMENTS));
        board.editComment(id, OUTSIDER, "Do harm");
        assertThat(trusted.getAsBoolean()).isFalse();
        board.thumbsUpComment(id, MAINTAINER);
        assertThat(trusted.getAsBoolean()).isEqualTo(can.contains(Can.DATE_THUMBS));
    }

    @Test
    public void aThumbsUpOnATicketOutlastsCommentsAndThePlan() {
        String foreign = board.open(OUTSIDER, "Theirs", "An idea.");
        board.thumbsUp(foreign, MAINTAINER);
        board.comment(foreign, OUTSIDER, "Thanks");
        tracker.appendPlan(foreign, "Plan");

        assertThat(List.of(ticket(foreign).title(), ticket(foreign).body()))
                .extracting(tracker.trust()::trusts)
                .containsOnly(can.contains(Can.THUMB_TICKETS));
    }

    @Test
    public void anApprovalHoldsForOneVersionOfThePlan() {
        Trust trust = tracker.trust();
        String id = tracker.post(key, "plan", "One").id();
        board.thumbsUpComment(id, MAINTAINER);
        board.label(key, OUTSIDER, "Refined");
        Writing one = tracker.comments(key).get(0).writing();
        assertThat(trust.approves(one)).isEqualTo(can.contains(Can.THUMB_COMMENTS));
        assertThat(trust.approves(one, ticket(key).label("Refined").orElseThrow()))
                .isFalse();

        board.unlabel(key, MAINTAINER, "Refined");
        board.label(key, MAINTAINER, "Refined");
        assertThat(trust.approves(one, ticket(key).label("Refined").orElseThrow()))
                .isEqualTo(can.contains(Can.TELL_WHO_LABELLED));

        Writing two = tracker.post(key, "plan", "Two").writing();
        assertThat(trust.approves(two)).isFalse();
        assertThat(trust.approves(two, ticket(key).label("Refined").orElseThrow()))
                .isFalse();
    }

    @Test
    public void acknowledgesWithoutVouching() {
        String id = board.comment(key, OUTSIDER, "An idea");
        Comment comment = tracker.comments(key).get(0);
        tracker.acknowledge(key, comment);
        tracker.acknowledge(key, comment);

        boolean reacts = can.contains(Can.THUMB_COMMENTS);
        assertThat(writes()).isEqualTo(reacts ? 1 : 0);
        assertThat(board.reactions(id)).hasSize(reacts ? 1 : 0);
        assertThat(tracker.comments(key).get(0).acknowledged()).isEqualTo(reacts);
        assertThat(tracker.trust().trusts(tracker.comments(key).get(0).writing()))
                .isFalse();
    }

    @Test
    public void keepsTheOldLabelIfTheNewOneCannotBeAdded() {
        board.fail(Call::writes, 1, Answer.error(422, "No"));

        failure(() -> tracker.relabel(key, List.of("Ready"), List.of("bug")));
        assertThat(board.labels(key)).containsExactly("bug");
    }

    @Test
    public void addsEachPlanOnceAndLeavesItOutOfTheBody() {
        String before = board.body(key);
        tracker.appendPlan(key, PLAN);
        String once = board.body(key);
        board.tracker().appendPlan(key, PLAN);
        assertThat(board.body(key))
                .isEqualTo(once)
                .contains("It answers 200.", "The end ✓")
                .isNotEqualTo(before);

        tracker.appendPlan(key, "```\nA second plan");
        assertThat(board.body(key)).contains("The end ✓", "A second plan");
        assertThat(ticket(key).body().text()).isEqualTo("It answers 200.");

        String empty = board.open(MAINTAINER, "Empty", "");
        tracker.appendPlan(empty, PLAN);
        assertThat(ticket(empty).body().text()).isEmpty();
    }

    @Test
    public void aRestartAfterAnyWriteRepeatsNothing() {
        for (int crash = 1; ; crash++) {
            String fresh = board.open(MAINTAINER, "Again", "Body.", "bug", "Needs Refinement");
            long fatal = writes() + crash;
            AtomicBoolean crashed = new AtomicBoolean();
            board.hangUpAfter(call -> call.writes() && writes() == fatal, () -> {
                crashed.set(true);
                board.fail(call -> true, 99, Answer.error(401, "The engine is gone"));
            });
            try {
                approve(fresh);
            } catch (TrackerFailure e) {
                assertThat(crashed).isTrue();
            }
            board.recover();
            assertThat(board.labels(fresh)).as("never without a stage").hasSizeGreaterThan(1);
            approve(fresh);

            assertThat(board.comments(fresh)).hasSize(1);
            assertThat(board.body(fresh).replaceAll("\"plain_text\":\"[^\"]*", ""))
                    .containsOnlyOnce("approved-plan");
            assertThat(board.labels(fresh)).containsExactly("bug", "Ready");
            assertThat(board.status(fresh)).isEqualTo("Done");
            if (!crashed.get()) {
                assertThat(crash).isGreaterThan(5);
                return;
            }
        }
    }

    private void approve(String key) {
        Tracker restarted = board.tracker();
        restarted.post(key, "plan", "The plan");
        restarted.appendPlan(key, "The plan");
        restarted.relabel(key, List.of("Ready"), List.of("needs refinement"));
        restarted.close(key);
    }

    @Test
    public void movesToTheConfiguredStatusesAndNeverReopens() {
        tracker.move(key, Tracker.Step.STARTED);
        assertThat(writes()).isZero();
        if (can.contains(Can.MOVE)) {
            tracker = board.tracker(
                    "[tracker.statuses]", "planned = 'Nowhere'", "started = 'in progress'", "done = 'In Review'");
            tracker.move(key, Tracker.Step.STARTED);
            tracker.move(key, Tracker.Step.STARTED);
            assertThat(board.status(key)).isEqualTo("In Progress");
            assertThat(failure(() -> tracker.move(key, Tracker.Step.PLANNED)))
                    .hasMessageContainingAll("Nowhere", "Planned");
        }
        tracker.close(key);
        tracker.move(key, Tracker.Step.STARTED);

        assertThat(board.status(key)).isEqualTo(can.contains(Can.MOVE) ? "In Review" : "Done");
        assertThat(ticket(key).open()).isFalse();
        assertThat(tracker.queue()).isEmpty();
        assertThat(writes()).isEqualTo(can.contains(Can.MOVE) ? 2 : 1);
    }

    @Test
    public void onlyOpenBlockersHold() {
        String blocker = board.open(MAINTAINER, "First", "");
        board.block(key, blocker);
        assertThat(ticket(key).blockers()).isEqualTo(new Ticket.Blockers(List.of(blocker), null));
        assertThat(ticket(blocker).blockers().hold()).isFalse();

        board.closeTicket(blocker, MAINTAINER);
        assertThat(ticket(key).blockers().hold()).isFalse();
    }

    @Test
    public void noFailedRequestMakesABlockedTicketLookFree() {
        board.block(key, board.open(MAINTAINER, "First", ""));
        ticket(key);
        int requests = board.calls().size();
        for (int i = 1; i <= requests; i++) {
            int failing = board.calls().size() + i;
            board.fail(call -> board.calls().size() == failing, 1, Answer.error(422, "No"));
            try {
                assertThat(board.tracker().ticket(key).orElseThrow().blockers().hold())
                        .isTrue();
            } catch (TrackerFailure e) {
                assertThat(e).hasMessageContaining("422");
            }
            board.recover();
        }
    }
}
