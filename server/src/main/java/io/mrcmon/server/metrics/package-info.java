/** The fleet and the server's own health, as Prometheus series. */
@NullMarked
package io.mrcmon.server.metrics;

import org.jspecify.annotations.NullMarked;
