package com.example.many;

/** The benchmark defines this class many times over, each with a number of its own in its name. */
public final class Copy00000 implements Runnable {
  @Override
  public void run() {}
}
