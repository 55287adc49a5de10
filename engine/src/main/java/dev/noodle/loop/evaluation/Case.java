package dev.noodle.loop.evaluation;

/** A made-up task for the skill. */
record Case(String task, boolean hard) {}
