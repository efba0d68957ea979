/**
 * Lease caching (Li et al., ASPLOS 2019): OSL, VMIN and SEAL over a whole trace, and leases learned
 * from a stream.
 */
@NullMarked
package io.mrcmon.core.models.lease;

import org.jspecify.annotations.NullMarked;
