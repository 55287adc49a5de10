package dev.noodle.web;

import dev.noodle.history.LandingHistory;
import dev.noodle.history.Statistics;
import dev.noodle.orders.Spend;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** What landed and what it cost over the last month, from the target's history. */
record HistoryPage(String pin, Statistics statistics, List<Day> days, List<LandingHistory.Entry> latest) {
    static final int DAYS = 30;
    private static final int LATEST = 50;

    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("d MMM", Locale.ENGLISH);

    /** {@code failed} includes the orders that were blocked. */
    record Day(String name, int landed, int failed, Spend spent) {}

    static Response answer(PageData data, Templates pages, Request request) {
        ZoneId zone = ZoneId.systemDefault();
        LocalDate today = LocalDate.now(zone);
        String pin = today + "-" + data.tip();

        // All of it is read, or a retried order would count the sessions of its earlier failure again.
        return pages.pinned(
                request, pin, "history", "History", "history", () -> of(pin, data.history(Instant.MIN), today, zone));
    }

    private static HistoryPage of(String pin, List<LandingHistory.Entry> all, LocalDate today, ZoneId zone) {
        LocalDate first = today.minusDays(DAYS - 1);
        List<LandingHistory.Entry> recent = all.stream()
                .filter(entry -> !LocalDate.ofInstant(entry.at(), zone).isBefore(first))
                .toList();
        Map<String, Statistics.Row> rows =
                Statistics.days(recent, zone).stream().collect(Collectors.toMap(Statistics.Row::name, row -> row));
        List<Day> days = first.datesUntil(today.plusDays(1))
                .map(date -> Optional.ofNullable(rows.get(date.toString()))
                        .map(row -> new Day(DATE.format(date), row.landed(), row.failed() + row.blocked(), row.spent()))
                        .orElseGet(() -> new Day(DATE.format(date), 0, 0, Spend.NONE)))
                .toList();
        List<LandingHistory.Entry> latest = new ArrayList<>(all.subList(Math.max(0, all.size() - LATEST), all.size()));
        Collections.reverse(latest);
        return new HistoryPage(pin, Statistics.of(recent, zone), days, latest);
    }

    /** An order's page is about its latest run, so an earlier one has none. */
    boolean superseded(LandingHistory.Entry entry) {
        return latest.stream()
                .takeWhile(later -> !later.commit().equals(entry.commit()))
                .anyMatch(later -> later.order().id().equals(entry.order().id()));
    }

    int mostOrders() {
        return days.stream().mapToInt(day -> day.landed() + day.failed()).max().orElse(0);
    }

    Spend total() {
        return statistics.total().spent();
    }

    /** Dollars, unless no provider reported any. */
    double amount(Spend spend) {
        return total().usd() > 0 ? spend.usd() : (double) spend.tokens();
    }

    Spend mostSpent() {
        return days.stream()
                .map(Day::spent)
                .max(Comparator.comparingDouble(this::amount))
                .orElse(Spend.NONE);
    }

    static String percent(double part, double whole) {
        return String.format(Locale.ROOT, "%.1f%%", whole == 0 ? 0 : 100 * part / whole);
    }
}
