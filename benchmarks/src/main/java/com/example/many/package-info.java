/** A package of many classes. */
@NullMarked
package com.example.many;

import org.jspecify.annotations.NullMarked;
