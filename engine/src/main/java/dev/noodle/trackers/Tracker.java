package dev.noodle.trackers;

import java.util.List;
import java.util.Optional;

/**
 * A tracker, with all text as Markdown. Calls block on the network and may come from any thread, but two writes to one
 * ticket must not overlap. Every write is safe to repeat after a failure or a crash. A call that did not succeed throws
 * {@link TrackerFailure}; a key of the wrong form is a {@code BadInput} before any request.
 */
public interface Tracker {
    /** How far a ticket has come. {@code [tracker.statuses]} gives the tracker's name for each step. */
    enum Step {
        PLANNED,
        STARTED,
        IN_REVIEW,
        DONE
    }

    /** The key as this tracker's tickets carry it, such as {@code 7} for {@code #7}. It sends nothing. */
    String key(String typed);

    /** The token's user. */
    TrackerUser me();

    TrustPolicy trust();

    /**
     * All open tickets with the configured label, status, assignee and sprint, oldest first. A ticket that left the queue
     * may still be open, as it is after a {@link #move}: ask {@link #ticket}.
     */
    List<Ticket.Listed> queue();

    /**
     * Nothing, if the tracker says that there is no such ticket. Trackers say the same to a token that has lost its access,
     * so believe it only after {@link #queue} has succeeded.
     */
    Optional<Ticket> ticket(String key);

    /** Oldest first. */
    List<Comment> comments(String key);

    /** The same for a ticket that was just read, which on some trackers has brought them along. */
    List<Comment> comments(Ticket ticket);

    /** The files of a text, and those that it links, as far as the tracker itself keeps them. It sends nothing. */
    List<Attachment> attachments(AuthoredText writing);

    /** Nothing, if it has more than {@code most} bytes. */
    Optional<byte[]> download(Attachment attachment, int most);

    /**
     * Makes the engine's comment of this name say the text: it is posted, edited in place or left as it is. Where the
     * tracker refuses the edit, a new comment takes over the name. Text beyond the tracker's limit is cut, and says so.
     *
     * @param name lower-case letters, digits and hyphens, such as {@code plan} or {@code answer-4711}
     */
    Comment post(String key, String name, String markdown);

    /** Reacts to the comment, where the tracker has reactions. Never with a thumbs-up, which would vouch for it. */
    void acknowledge(String key, Comment comment);

    /** Adds labels, then removes labels. The others stay. */
    void relabel(String key, List<String> add, List<String> remove);

    /** Adds the plan below the description, unless this version is there. {@link Ticket#body} leaves it out. */
    void appendPlan(String key, String markdown);

    /** Moves an open ticket to the step's status, if one is configured. */
    void move(String key, Step step);

    /** Closes the ticket as done, unless it is closed. */
    void close(String key);

    /** What has lately failed without failing the call that it was a part of. It sends nothing. */
    default List<String> warnings() {
        return List.of();
    }

    /** Present where the tracker also hosts the repository. */
    Optional<PullRequests> pullRequests();
}
