/** A shop whose only audit code is its annotations. */
@NullMarked
package com.example.shop;

import org.jspecify.annotations.NullMarked;
