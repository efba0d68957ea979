/** The hash table and linked lists over primitive arrays that every model is built on. */
@NullMarked
package io.mrcmon.core.support.table;

import org.jspecify.annotations.NullMarked;
