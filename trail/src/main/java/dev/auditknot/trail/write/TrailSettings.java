package dev.auditknot.trail.write;

import java.nio.file.Path;
import java.util.function.BiConsumer;

/**
 * Where and how a trail is written, with what the writing code needs from its surroundings.
 *
 * @param warnings takes a constant topic, by which to limit the rate, and a message
 */
public record TrailSettings(
    Path directory,
    Author author,
    long rotateBytes,
    boolean rotateDaily,
    Modes modes,
    Disk disk,
    Clocks clocks,
    BiConsumer<String, String> warnings) {}
