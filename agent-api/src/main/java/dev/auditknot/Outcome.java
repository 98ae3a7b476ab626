package dev.auditknot;

/** How an audited action ended. */
public enum Outcome {
  /** It was done. */
  SUCCESS,

  /** It was tried and went wrong. */
  FAILURE,

  /** It was refused, because the actor may not do it. */
  DENIED
}
