package dev.auditknot.trail.export;

/** The kinds of record that the schemas tell apart, and on which stock detections select. */
enum Kind {
  LOGIN,
  LOGOUT,
  REQUEST,
  CALL
}
