package dev.auditknot.trail.write;

/** The permissions of a trail's directories and files. */
public record Modes(String directory, String active, String sealed) {
  public static final Modes OWNER_ONLY = new Modes("rwx------", "rw-------", "r--------");
  public static final Modes GROUP_READ = new Modes("rwxr-x---", "rw-r-----", "r--r-----");
}
