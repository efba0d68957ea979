/** Requests, and the block references that they make. */
@NullMarked
package io.mrcmon.core.requests;

import org.jspecify.annotations.NullMarked;
