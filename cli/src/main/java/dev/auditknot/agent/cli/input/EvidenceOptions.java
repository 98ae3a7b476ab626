package dev.auditknot.agent.cli.input;

import dev.auditknot.trail.verify.Anchor;
import dev.auditknot.trail.verify.AnchorFile;
import dev.auditknot.trail.verify.TimestampRoots;
import dev.auditknot.trail.verify.VerifyOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options {@code --anchor}, {@code --identity} and {@code --timestamp-ca}, as a mixin. */
public final class EvidenceOptions {

  @Option(
      names = "--anchor",
      paramLabel = "FILE",
      description = "Records that were kept elsewhere, which the trail must reach. Repeatable.")
  private List<Path> anchorFiles = new ArrayList<>();

  @Option(
      names = "--identity",
      paramLabel = "PEM",
      description = "The public half of identity.key, which must vouch for every stream.")
  private @Nullable Path identityFile;

  @Option(
      names = "--timestamp-ca",
      paramLabel = "PEM",
      description = "Root certificates, from which each timestamp must descend. Repeatable.")
  private @Nullable List<Path> rootFiles;

  public VerifyOptions apply(VerifyOptions options) throws IOException {
    List<Anchor> anchors = new ArrayList<>();
    for (Path file : anchorFiles) {
      anchors.addAll(AnchorFile.read(file));
    }
    VerifyOptions anchored = options.withAnchors(anchors);
    if (rootFiles != null) {
      anchored = anchored.withTimestampRoots(TimestampRoots.read(rootFiles));
    }
    return identityFile == null ? anchored : anchored.withIdentity(KeyFiles.identity(identityFile));
  }

  public boolean hasIdentity() {
    return identityFile != null;
  }
}
