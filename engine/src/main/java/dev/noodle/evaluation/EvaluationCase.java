package dev.noodle.evaluation;

/** A made-up task for the skill. */
record EvaluationCase(String task, boolean hard) {}
