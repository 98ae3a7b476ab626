/** A small bank that is audited by annotations alone. */
@NullMarked
package com.example.bank;

import org.jspecify.annotations.NullMarked;
