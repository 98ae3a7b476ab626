/** The application that the benchmarks audit. */
@NullMarked
package com.example.ledger;

import org.jspecify.annotations.NullMarked;
