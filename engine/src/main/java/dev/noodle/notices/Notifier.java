package dev.noodle.notices;

import dev.noodle.config.Config;
import dev.noodle.config.NoticeConfig;
import dev.noodle.config.NoticeKind;
import dev.noodle.config.Project;
import dev.noodle.events.EngineEvent;
import dev.noodle.events.EngineListener;
import dev.noodle.files.BadInput;
import dev.noodle.files.FailureText;
import dev.noodle.files.Threads;
import dev.noodle.orders.EngineEventType;
import dev.noodle.orders.Order;
import dev.noodle.status.Need;
import dev.noodle.status.Needs;
import dev.noodle.status.Status;
import java.time.Clock;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Watches a loop, and tells a person what waits for them. It works on threads of its own, so no slot, pause or cap holds
 * a notice up, and no notice holds up the loop. Only the holder of the project's lock may have one.
 */
public final class Notifier implements EngineListener {
    private final Project project;
    private final Supplier<Config> config;
    private final Host host;
    private final Clock clock;
    private final Courier.Pace pace;
    private final Outbox outbox;
    private final ChannelFailures failures;
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(Threads.named("notices"));
    private final Map<String, Courier> couriers = new ConcurrentHashMap<>();
    private final Set<String> warned = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean lookWanted = new AtomicBoolean();
    private final Map<String, Long> obstructedSince = new HashMap<>();
    private volatile @Nullable Status latest;
    private @Nullable NoticeConfig settings;

    /** What notices need from the program around them. Any thread may ask. */
    public interface Host {
        /** The page's address without a path or a token; empty if there is none. */
        String site();

        /** The path of the page that shows it. */
        String pageOf(Need need);

        /** The text without any secret. */
        String mask(String text);

        void warn(String text);
    }

    public Notifier(Project project, Supplier<Config> config, Host host, Clock clock) {
        this(project, config, host, clock, Courier.Pace.USUAL);
    }

    Notifier(Project project, Supplier<Config> config, Host host, Clock clock, Courier.Pace pace) {
        this.project = project;
        this.config = config;
        this.host = host;
        this.clock = clock;
        this.pace = pace;
        outbox = new Outbox(project.runtime("notices.json"), clock, this::warnOnce);
        failures = new ChannelFailures(project);
    }

    @Override
    public void onStatus(Status status) {
        latest = status;
        if (!lookWanted.getAndSet(true)) {
            work(() -> {
                lookWanted.set(false);
                look(false);
            });
        }
    }

    @Override
    public void onEvent(EngineEvent event) {
        if (event instanceof EngineEvent.Announced said && said.order() != null) {
            Order order = said.order();
            if (said.type() == EngineEventType.ORDER_COMPLETED) {
                tell(new Notice(
                        NoticeKind.LANDED,
                        order.id(),
                        order.assignment().title(),
                        "It " + said.text(),
                        "/orders/" + order.id()));
            } else if (said.type() == EngineEventType.STAGE_COMPLETED) {
                said.endedSession().ifPresent(run -> worked(run.provider()));
            }
        }
    }

    /** Until a provider has worked again, its next pause is the same trouble. */
    private void worked(String provider) {
        Status status = latest;
        if (status == null
                || status.providers().stream()
                        .noneMatch(pause -> pause.provider().equals(provider))) {
            work(() -> outbox.forget(StandingNotices.ofProvider(provider)));
        }
    }

    /** Tells that a loop has stopped, this one or the last. */
    public void stopped(String title, String reason) {
        tell(new Notice(NoticeKind.STOPPED, "", title, reason, "/"));
    }

    private void tell(Notice notice) {
        work(() -> {
            if (wanted(notice)) {
                outbox.add(notice, List.copyOf(couriers.keySet()), host::mask);
            }
        });
    }

    private void work(Runnable task) {
        thread.execute(() -> guarded(task));
    }

    private void guarded(Runnable task) {
        try {
            follow(config.get());
            task.run();
            couriers.values().forEach(Courier::nudge);
        } catch (BadInput ignored) {
            // A file is unreadable, of which the loop warns. Mending it brings a new status.
        } catch (RuntimeException e) {
            warnOnce("Notices could not be worked out: " + project.diagnostics().record(e));
        }
    }

    private boolean wanted(Notice notice) {
        return settings != null && settings.kinds().contains(notice.kind());
    }

    private void look(boolean last) {
        Status status = latest;
        if (status == null || settings == null) {
            return;
        }
        Config now = config.get();
        StandingNotices concerns = new StandingNotices(status, now, LocalDate.now(clock), host::pageOf);
        List<Need> needs = Needs.of(status, project, now);
        List<KeyedNotice> standing = concerns.of(last ? needs : settled(needs));
        Set<String> there = concerns.lasting();
        standing.forEach(concern -> there.add(concern.subject()));
        outbox.update(
                standing.stream().filter(concern -> wanted(concern.notice())).toList(),
                subject -> there.contains(subject) || subject.startsWith(StandingNotices.ofProvider("")),
                List.copyOf(couriers.keySet()),
                host::mask);
    }

    /** A landing is often obstructed for only a moment, as by a person's own git command. */
    private List<Need> settled(List<Need> needs) {
        List<Need> obstructed = needs.stream()
                .filter(need -> need.kind() == Need.Kind.OBSTRUCTED)
                .toList();
        obstructedSince.keySet().retainAll(obstructed.stream().map(Need::id).toList());
        List<Need> settled = new ArrayList<>(needs);
        long patience = pace.gather().toNanos();
        for (Need need : obstructed) {
            if (obstructedSince.putIfAbsent(need.id(), System.nanoTime()) == null) {
                var unused = thread.schedule(() -> guarded(() -> look(false)), patience, TimeUnit.NANOSECONDS);
            }
            if (System.nanoTime() - obstructedSince.getOrDefault(need.id(), 0L) < patience) {
                settled.remove(need);
            }
        }
        return settled;
    }

    /** Keeps a courier for each channel that the configuration names now. */
    private void follow(Config now) {
        if (Objects.equals(now.notices(), settings)) {
            return;
        }
        settings = now.notices();
        Set<String> gone = new HashSet<>(couriers.keySet());
        for (Channel channel : Channels.of(project, now, pace.limit())) {
            if (channel instanceof WebhookChannel) {
                channel.problem()
                        .ifPresent(why -> failed(channel.name(), new Channel.Failure(why, Channel.Outlook.DOWN)));
            }
            gone.remove(channel.name());
            couriers.computeIfAbsent(
                            channel.name(),
                            name -> new Courier(
                                    channel,
                                    outbox,
                                    pace,
                                    host::site,
                                    failure -> failed(name, failure),
                                    () -> failures.worked(name)))
                    .use(channel);
        }
        gone.forEach(name -> Objects.requireNonNull(couriers.remove(name)).halt());
    }

    private void failed(String channel, Channel.Failure failure) {
        String[] parts = host.mask(failure.reason()).split("\n", 2);
        String what = "Notices don't get through by notify." + channel
                + (failure.outlook() == Channel.Outlook.HOPELESS ? ". " : ", and are kept to be tried again. ")
                + parts[0];
        String warning = parts.length == 1 ? what : what + " " + FailureText.tellingLine(parts[1]);
        failures.failed(channel, warning);
        if (warned.add(what)) {
            host.warn(warning);
        }
    }

    private void warnOnce(String text) {
        if (warned.add(text)) {
            host.warn(text);
        }
    }

    /** Delivers what is left, for at most that long. The rest is kept for the next run. */
    public void finish(Duration patience) {
        CompletableFuture.runAsync(() -> guarded(() -> look(true)), thread)
                .thenCompose(looked -> CompletableFuture.allOf(
                        couriers.values().stream().map(Courier::flush).toArray(CompletableFuture<?>[]::new)))
                .exceptionally(failure -> {
                    host.warn("Notices could not be delivered: "
                            + project.diagnostics().record(failure));
                    return null;
                })
                .completeOnTimeout(null, patience.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        thread.shutdownNow();
        couriers.values().forEach(Courier::halt);
    }
}
