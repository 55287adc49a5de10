package dev.noodle.loop;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.agents.Sessions;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.Failures;
import dev.noodle.landing.Checkout;
import dev.noodle.landing.Lander;
import dev.noodle.landing.Site;
import dev.noodle.orders.Assignment;
import dev.noodle.orders.Effect;
import dev.noodle.orders.Order;
import dev.noodle.orders.Policy;
import dev.noodle.schedule.Blueprints;
import dev.noodle.schedule.Snapshot;
import dev.noodle.schedule.Triggers;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** The loop's parts, wired together. Unless one says otherwise, it is for the loop's thread alone. */
final class Parts {
    final Site site;
    final Sessions sessions;
    final Standing standing;
    final News news;
    final Lanes lanes;
    final Book book;
    final Claims claims = new Claims();
    final ProviderHealth health;
    final Inbound inbound;
    final Reader reader;
    final Settling settling;
    final Reconciler reconciler;
    final Intake intake;
    final Outside outside;
    final Lander lander;
    final SessionRunner runner;
    final Workers workers;
    final Dispatcher dispatcher;
    final SchedulingAgent scheduler;
    final StatusBoard board;
    final Commands commands;
    private final Mailbox mailbox;
    private final Checkout checkout;
    private int edits;

    Parts(
            Site site,
            Sessions sessions,
            Mailbox mailbox,
            Consumer<Config> settings,
            Engine.Until until,
            Reporter reporter) {
        this.site = site;
        this.sessions = sessions;
        this.mailbox = mailbox;
        Project project = site.project();
        standing = new Standing(project);
        news = new News(reporter, standing);
        Consumer<String> warn = text -> mailbox.execute(() -> news.remark(text));
        lanes = new Lanes(warn, mailbox::wake);
        checkout = new Checkout(site, warn);
        Backlog committed = checkout.committedBacklog();
        Sources sources = new Sources(site, checkout);
        book = new Book(new OrderStore(project), this::policy, this::perform, news::countFailure);
        health = new ProviderHealth(project, standing);
        inbound = new Inbound(this, mailbox, sources.latest(), settings);
        reader = new Reader(site, checkout, sources, inbound);
        settling = new Settling(sources.latest());
        reconciler = new Reconciler(book, settling, committed);
        intake = new Intake(book, reconciler, settling, new Triggers(project), this::editBacklog, until);
        Results results = new Results(this, mailbox, sources);
        outside = new Outside(this, mailbox, checkout, results);
        lander = outside;
        runner = new SessionRunner(site, checkout, sessions, lanes, reader, results);
        workers = new Workers(site, runner, lander, lanes, results);
        dispatcher = new Dispatcher(project, book, reconciler, intake, settling, standing, health, claims, runner);
        scheduler = new SchedulingAgent(
                site, sessions, lanes, mailbox, reader, standing, health, news, settling, this::hear);
        board = new StatusBoard(site, book, reconciler, intake, standing, health, news, lanes, reporter);
        commands = new Commands(book, reconciler, intake, inbound, this::editAsAsked, sessions::runtimes);
    }

    Round round() {
        Snapshot snapshot = inbound.snapshot();
        Policy policy = policy();
        return new Round(
                snapshot, policy, new Blueprints(site.project(), snapshot, site.target(), book::has, policy.now()));
    }

    private Policy policy() {
        Instant now = Instant.now();
        return new Policy(site.config(), news.today(now), now);
    }

    private void perform(Order order, Effect effect) {
        if (!(effect instanceof Effect.Announce announce)) {
            workers.perform(order, effect);
            return;
        }
        JsonNode payload = news.aboutOrder(order, announce);
        outside.heard(order, announce);
        fire(order, announce.type(), payload);
        if (announce.type().equals("order.completed")) {
            news.log("worktree.merged", payload, order.id() + " merged");
            fire(order, "worktree.merged", payload);
            if (order.assignment().todo() != null) {
                scheduler.refresh(); // Its tick is a change to the backlog, even while the agent runs.
            }
        }
        if (order.ending() != null
                && announce.type().startsWith("order.")
                && !announce.type().equals("order.waiting")) {
            scheduler.wake();
        }
    }

    /** Events of a triggered order fire no trigger, so that no chain of them can feed itself. */
    void fire(Order source, String type, JsonNode payload) {
        if (source.assignment().kind() != Assignment.Kind.TRIGGERED) {
            hear(type, payload);
        }
    }

    private void hear(String type, JsonNode payload) {
        try {
            intake.hear(type, payload, Instant.now());
        } catch (UncheckedIOException e) {
            // The event is still in memory, and the order's other effects must not be lost with it.
            news.remark(Failures.describe(e));
        }
    }

    /** The person is waiting for an answer, and is not typing. */
    private void editAsAsked(UnaryOperator<Backlog> change) {
        checkout.requireEditable();
        Backlog before = inbound.snapshot().backlog();
        settling.expect(before, change.apply(before));
        editBacklog(change);
    }

    private void editBacklog(UnaryOperator<Backlog> change) {
        edits++;
        lanes.run(StatusBoard.LANE, () -> {
            try {
                checkout.edit(change);
                reader.readNow();
            } finally {
                mailbox.execute(() -> edits--);
            }
        });
    }

    boolean editing() {
        return edits > 0;
    }
}
