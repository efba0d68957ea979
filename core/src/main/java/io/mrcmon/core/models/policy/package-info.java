/**
 * Replacement policies: one class each, listed in {@link io.mrcmon.core.models.policy.Policies}.
 */
@NullMarked
package io.mrcmon.core.models.policy;

import org.jspecify.annotations.NullMarked;
