/**
 * Counter stacks (Wires et al., OSDI 2014): an LRU curve and its history, from nested counts of
 * distinct blocks.
 */
@NullMarked
package io.mrcmon.core.models.counterstack;

import org.jspecify.annotations.NullMarked;
