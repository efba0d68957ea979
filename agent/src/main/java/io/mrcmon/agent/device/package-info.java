/** A host's block devices, as sysfs describes them. */
@NullMarked
package io.mrcmon.agent.device;

import org.jspecify.annotations.NullMarked;
