/** Holds what the agents measured against what the models predicted. */
@NullMarked
package io.mrcmon.server.measured;

import org.jspecify.annotations.NullMarked;
