package dev.auditknot.agent.report.page;

/** The record that backs a statement. */
public record Ref(String stream, long seq) {}
