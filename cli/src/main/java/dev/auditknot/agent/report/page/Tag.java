package dev.auditknot.agent.report.page;

/** A value that programs and people get in different words. */
public record Tag(String name, String label) {}
