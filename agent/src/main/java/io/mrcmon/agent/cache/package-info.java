/** Finds a device's cache, and reads its settings and counters. */
@NullMarked
package io.mrcmon.agent.cache;

import org.jspecify.annotations.NullMarked;
