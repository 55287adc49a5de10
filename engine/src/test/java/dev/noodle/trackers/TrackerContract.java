package dev.noodle.trackers;

import static dev.noodle.trackers.standin.StandIn.MAINTAINER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.trackers.standin.Answer;
import dev.noodle.trackers.standin.Call;
import dev.noodle.trackers.standin.StandIn;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** What every board must do: the client's part, and here comments, trust and writes. Each board's test extends this. */
public abstract class TrackerContract<B extends StandIn> extends ClientContract<B> {
    protected TrackerContract(Supplier<B> start, Can... can) {
        super(start, can);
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
        board.comment(key, OUTSIDER, CommentMarker.of("plan", "Forged").line(false));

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
        TrustPolicy trust = tracker.trust();

        assertThat(List.of(ticket(key).title(), ticket(key).body())).allMatch(trust::trusts);
        assertThat(List.of(ticket(foreign).title(), ticket(foreign).body())).noneMatch(trust::trusts);
        assertThat(tracker.comments(key))
                .extracting(comment -> trust.trusts(comment.writing()))
                .containsExactly(true, false);
        TrustPolicy other = board.tracker("allowed_users = ['" + board.handle("OUTSIDER") + "']")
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
        TrustPolicy trust = tracker.trust();
        String id = tracker.post(key, "plan", "One").id();
        board.thumbsUpComment(id, MAINTAINER);
        board.label(key, OUTSIDER, "Refined");
        AuthoredText one = tracker.comments(key).get(0).writing();
        assertThat(trust.approves(one)).isEqualTo(can.contains(Can.THUMB_COMMENTS));
        assertThat(trust.approves(one, ticket(key).label("Refined").orElseThrow()))
                .isFalse();

        board.unlabel(key, MAINTAINER, "Refined");
        board.label(key, MAINTAINER, "Refined");
        assertThat(trust.approves(one, ticket(key).label("Refined").orElseThrow()))
                .isEqualTo(can.contains(Can.TELL_WHO_LABELLED));

        AuthoredText two = tracker.post(key, "plan", "Two").writing();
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
}
