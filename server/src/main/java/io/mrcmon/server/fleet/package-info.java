/** The latest that is known of every volume and pool, and the views of it that pages show. */
@NullMarked
package io.mrcmon.server.fleet;

import org.jspecify.annotations.NullMarked;
