package dev.noodle.agents.jobs;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The jobs of one runtime, in the order they came. Only the first {@code max_concurrent} of them run. */
final class JobQueue {
    private final JobRuntime runtime;
    private final List<Place> places = new ArrayList<>();

    JobQueue(JobRuntime runtime) {
        this.runtime = runtime;
    }

    /** Launches at once if there is room, else at the first poll after there is. */
    JobHandle join(Supplier<JobHandle> launch, Runnable wake) {
        Place place = new Place(launch, wake);
        synchronized (this) {
            places.add(place);
        }
        place.launchIfRoom();
        return place;
    }

    /** Counts a job that is running already. */
    synchronized JobHandle admit(JobHandle running, Runnable wake) {
        Place place = new Place(() -> running, wake);
        place.launched = running;
        places.add(0, place);
        return place;
    }

    private void leave(Place place) {
        int capacity = runtime.capacity();
        Place next;
        synchronized (this) {
            next = places.remove(place) && capacity > 0 && places.size() >= capacity ? places.get(capacity - 1) : null;
        }
        if (next != null) {
            next.wake.run();
        }
    }

    private synchronized int position(Place place) {
        return places.indexOf(place);
    }

    private final class Place implements JobHandle {
        private final Supplier<JobHandle> launch;
        private final Runnable wake;
        private @Nullable JobHandle launched;
        private boolean stopped;

        Place(Supplier<JobHandle> launch, Runnable wake) {
            this.launch = launch;
            this.wake = wake;
        }

        void launchIfRoom() {
            if (launched == null && !stopped && (runtime.capacity() == 0 || position(this) < runtime.capacity())) {
                try {
                    launched = launch.get();
                } catch (RuntimeException e) {
                    leave(this);
                    stopped = true;
                    throw e;
                }
            }
        }

        @Override
        public JobState poll() {
            launchIfRoom();
            JobState state = launched != null ? launched.poll() : unlaunched();
            if (state.ended()) {
                leave(this);
            }
            return state;
        }

        private JobState unlaunched() {
            return stopped
                    ? JobState.of(JobState.Phase.KILLED, "it never started")
                    : JobState.of(
                            JobState.Phase.QUEUED, "its runtime is full (max_concurrent = " + runtime.capacity() + ")");
        }

        @Override
        public void stop() {
            stopped = true;
            if (launched != null) {
                launched.stop();
            }
        }

        @Override
        public void forget() {
            leave(this);
            if (launched != null) {
                launched.forget();
            }
        }
    }
}
