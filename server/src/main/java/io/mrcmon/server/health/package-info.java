/** Whether input arrives, the job works and its output gets through; and if not, why. */
@NullMarked
package io.mrcmon.server.health;

import org.jspecify.annotations.NullMarked;
