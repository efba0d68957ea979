/** Follows the output topics into the fleet, through broker restarts and bad messages. */
@NullMarked
package io.mrcmon.server.follow;

import org.jspecify.annotations.NullMarked;
