/**
 * The web server that shows the fleet. {@code Monitor} starts it, and {@code Routes} lists its
 * paths.
 */
@NullMarked
package io.mrcmon.server;

import org.jspecify.annotations.NullMarked;
