/** A shop that runs under {@code preset=web}. */
@NullMarked
package com.example.shop;

import org.jspecify.annotations.NullMarked;
