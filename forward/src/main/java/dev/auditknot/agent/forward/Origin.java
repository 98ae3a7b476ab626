package dev.auditknot.agent.forward;

import dev.auditknot.trail.write.Sealer;
import dev.auditknot.trail.write.Synced;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where a forwarder's records come from.
 *
 * @param streams lists those to forward
 * @param synced gives the durable end of the stream that this process writes, or null
 * @param mayConnect false while the application may still want to configure networking first
 * @param leastPause between two looks at the streams that this process does not write
 */
record Origin(
    Callable<List<Path>> streams,
    Supplier<@Nullable Synced> synced,
    BooleanSupplier mayConnect,
    Duration leastPause,
    Sealer.Gate zstdGate) {}
