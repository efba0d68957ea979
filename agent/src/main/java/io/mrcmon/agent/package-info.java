/** The host agent, which captures live block devices and reports on their caches. */
@NullMarked
package io.mrcmon.agent;

import org.jspecify.annotations.NullMarked;
