/**
 * The models of dm-cache, bcache and Open CAS: their errors against the real ones, and their cost.
 */
@NullMarked
package io.mrcmon.benchmarks.real;

import org.jspecify.annotations.NullMarked;
