/** Measures the host agent. */
@NullMarked
package io.mrcmon.benchmarks.agent;

import org.jspecify.annotations.NullMarked;
