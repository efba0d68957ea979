/** {@code mrcmon agent}. */
@NullMarked
package io.mrcmon.cli.agent;

import org.jspecify.annotations.NullMarked;
