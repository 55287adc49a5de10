package dev.noodle.trackers;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The repository's pull requests, under the same rules as {@link Tracker}. */
public interface PullRequests {
    enum State {
        OPEN,
        MERGED,
        /** Closed without a merge. */
        CLOSED
    }

    /**
     * A pull request.
     *
     * @param mergeable null while the host is working it out
     * @param mergeSha once merged, by any method: the commit that the base branch moved to
     */
    record PullRequest(
            int number,
            String url,
            State state,
            String title,
            String body,
            String base,
            String headSha,
            @Nullable Boolean mergeable,
            @Nullable String mergeSha) {}

    /** Something said on a pull request. Ids are unique within a kind. */
    record Remark(Kind kind, Comment comment, @Nullable Place place) {
        public enum Kind {
            CONVERSATION,
            INLINE,
            /** A review, as are the kinds below. Its text may be empty. */
            APPROVED,
            CHANGES_REQUESTED,
            COMMENTED,
            DISMISSED
        }
    }

    /**
     * Where an inline comment stands.
     *
     * @param line 0 for the file as a whole
     */
    record Place(String path, int line) {}

    /**
     * A check run or a commit status.
     *
     * @param failure what a failed one reported: its summary, its annotations and the end of its log
     */
    record Check(String id, String name, Result result, String url, String failure) {
        public enum Result {
            PENDING,
            /** Also skipped and neutral. */
            PASSED,
            FAILED,
            /** Cancelled, or waiting for a person's action: nothing that a change of code would mend. */
            STOPPED
        }
    }

    /** The open pull request from this branch of the repository itself, else the newest. */
    Optional<PullRequest> find(String branch);

    PullRequest get(int number);

    /** Opens one, or returns the one that is open from the branch. A long body loses its end. */
    PullRequest open(String branch, String base, String title, String body);

    void update(int number, String title, String body);

    /** Submitted reviews, inline comments and the conversation, oldest first. */
    List<Remark> remarks(int number);

    /** Like {@link Tracker#post}, in the conversation. */
    Comment post(int number, String name, String markdown);

    void acknowledge(Remark remark);

    /** The latest result of each check of a commit. */
    List<Check> checks(String sha);
}
