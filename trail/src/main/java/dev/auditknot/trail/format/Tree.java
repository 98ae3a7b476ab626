package dev.auditknot.trail.format;

import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The Merkle tree of a segment's lines, in the shape of RFC 6962, as it grows. A leaf's hash is the
 * line's own. Only the roots of its whole subtrees are kept. One thread owns a tree.
 */
public final class Tree {
  /** The field of a checkpoint's or stop record's {@code detail} that has the root. */
  public static final String FIELD = "tree";

  private static final byte NODE = 1;
  private static final int BYTES = Sha256.BYTES;

  private final MessageDigest digest = Sha256.newDigest();

  /** One subtree for each set bit of the size, the largest first. */
  private final byte[] peaks = new byte[Long.SIZE * BYTES];

  private long size;

  /** What an inner node hashes. In one piece, the digest need not gather its first block. */
  private final byte[] pair = new byte[1 + 2 * BYTES];

  /** The hash of an inner node. */
  public static byte[] node(byte[] left, byte[] right) {
    MessageDigest digest = Sha256.newDigest();
    digest.update(NODE);
    digest.update(left);
    return digest.digest(right);
  }

  public long size() {
    return size;
  }

  public void add(byte[] leaf) {
    add(leaf, 0);
  }

  /** Adds the leaf whose hash begins at the offset. */
  public void add(byte[] leaves, int offset) {
    int top = Long.bitCount(size) * BYTES;
    System.arraycopy(leaves, offset, peaks, top, BYTES);
    for (long whole = size++; (whole & 1) == 1; whole >>= 1) {
      top -= BYTES;
      pair[0] = NODE;
      System.arraycopy(peaks, top, pair, 1, 2 * BYTES);
      digest.update(pair);
      Sha256.finish(digest, peaks, top);
    }
  }

  /** The root of a tree that is not empty. */
  public byte[] root() {
    int top = (Long.bitCount(size) - 1) * BYTES;
    byte[] root = Arrays.copyOfRange(peaks, top, top + BYTES);
    for (top -= BYTES; top >= 0; top -= BYTES) {
      digest.update(NODE);
      digest.update(peaks, top, BYTES);
      root = digest.digest(root);
    }
    return root;
  }

  /**
   * The value of {@link #FIELD}, for a tree that is not empty and whose first leaf has this seq.
   */
  public Map<String, Object> detail(long firstSeq) {
    Map<String, Object> detail = new LinkedHashMap<>();
    detail.put("first_seq", firstSeq);
    detail.put("size", size);
    detail.put("root", HexFormat.of().formatHex(root()));
    return detail;
  }

  /** All that {@link #restore} needs beside the size. */
  public byte[] peaks() {
    return Arrays.copyOf(peaks, Long.bitCount(size) * BYTES);
  }

  public void restore(long savedSize, byte[] savedPeaks) {
    size = savedSize;
    System.arraycopy(savedPeaks, 0, peaks, 0, savedPeaks.length);
  }

  public void clear() {
    size = 0;
  }
}
