/**
 * Lease caching (Li et al., ASPLOS 2019; section numbers in this package are that paper's).
 *
 * <p>A <i>lease</i> says for how many references a block stays cached, so the cache has an average
 * size and no fixed one. The <i>cost</i> of leases is the cache's size summed over all references.
 * {@code LeaseBoundCurve} runs OSL, VMIN and SEAL over a whole trace, and {@code LeaseLearner}
 * learns leases from a stream.
 */
@NullMarked
package io.mrcmon.core.models.lease;

import org.jspecify.annotations.NullMarked;
