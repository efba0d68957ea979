/** Captures requests from the kernel's trace buffers. */
@NullMarked
package io.mrcmon.agent.trace;

import org.jspecify.annotations.NullMarked;
