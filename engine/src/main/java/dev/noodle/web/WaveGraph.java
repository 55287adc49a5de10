package dev.noodle.web;

import dev.noodle.brain.plans.Phase;
import dev.noodle.brain.plans.Plan;
import dev.noodle.status.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A plan's phases placed for drawing: a column for each wave, and a curve for each dependency. */
record WaveGraph(int width, int height, List<Column> columns, List<Box> boxes, List<String> curves) {
    static final int BOX_WIDTH = 196;
    static final int BOX_HEIGHT = 76;
    private static final int GAP_ACROSS = 52;
    private static final int GAP_DOWN = 14;
    private static final int TOP = 28;

    record Column(String title, int x) {}

    /** {@code status} is that of the phase's stage. */
    record Box(Phase phase, String status, int x, int y) {}

    static WaveGraph of(Plan plan, List<Status.OrderView> orders) {
        Map<String, String> statuses = new HashMap<>();
        orders.stream()
                .flatMap(order -> order.stages().stream())
                .filter(stage -> stage.phase() != null)
                .forEach(stage -> statuses.put(stage.phase(), stage.status()));
        List<List<Phase>> waves = new ArrayList<>(plan.waves());
        List<Phase> finished = plan.phases().stream().filter(Phase::done).toList();
        if (!finished.isEmpty()) {
            waves.add(0, finished);
        }
        List<Column> columns = new ArrayList<>();
        Map<String, Box> boxes = new LinkedHashMap<>();
        for (List<Phase> wave : waves) {
            int x = 1 + columns.size() * (BOX_WIDTH + GAP_ACROSS);
            int number = columns.size() + (finished.isEmpty() ? 1 : 0);
            columns.add(new Column(number == 0 ? "Finished" : "Wave " + number, x));
            int y = TOP;
            for (Phase phase : wave) {
                boxes.put(
                        phase.number(),
                        new Box(phase, phase.done() ? "done" : statuses.getOrDefault(phase.number(), "pending"), x, y));
                y += BOX_HEIGHT + GAP_DOWN;
            }
        }
        List<String> curves = boxes.values().stream()
                .flatMap(to -> to.phase().dependsOn().stream()
                        .flatMap(number -> Stream.ofNullable(boxes.get(number)))
                        .filter(from -> from.x() < to.x())
                        .map(from -> curve(from, to)))
                .toList();
        return new WaveGraph(
                boxes.values().stream()
                        .mapToInt(box -> box.x() + BOX_WIDTH + 1)
                        .max()
                        .orElse(0),
                boxes.values().stream()
                        .mapToInt(box -> box.y() + BOX_HEIGHT + GAP_DOWN)
                        .max()
                        .orElse(0),
                columns,
                List.copyOf(boxes.values()),
                curves);
    }

    /** One that skips a wave runs along the gap under its row, so that it passes behind no box. */
    private static String curve(Box from, Box to) {
        int left = from.x() + BOX_WIDTH;
        int start = from.y() + BOX_HEIGHT / 2;
        int end = to.y() + BOX_HEIGHT / 2;
        if (to.x() - left == GAP_ACROSS) {
            return "M" + left + " " + start + bend(left, start, end);
        }
        int lane = from.y() + BOX_HEIGHT + GAP_DOWN / 2;
        return "M" + left + " " + start + bend(left, start, lane) + " H" + (to.x() - GAP_ACROSS)
                + bend(to.x() - GAP_ACROSS, lane, end);
    }

    private static String bend(int left, int start, int end) {
        int middle = left + GAP_ACROSS / 2;
        return " C" + middle + " " + start + " " + middle + " " + end + " " + (left + GAP_ACROSS) + " " + end;
    }
}
