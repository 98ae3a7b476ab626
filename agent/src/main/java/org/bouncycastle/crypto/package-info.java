/** Takes the place of a bundled class that would disturb the application. */
@NullMarked
package org.bouncycastle.crypto;

import org.jspecify.annotations.NullMarked;
