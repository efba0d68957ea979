package io.mrcmon.core.models;

import java.util.List;

/** Every kind of model. A new model is one class and one line here. */
final class ModelRegistry {
  /** In the order of their curves in a message. The first gives the others their sizes. */
  static final List<Model.Factory> ALL =
      List.of(
          PolicyCurvesModel::create,
          PatternCurveModel::create,
          CounterStackModel::create,
          OtherBlockSizeModel::create,
          LeaseModel::create,
          PatternModel::create,
          CallersModel::create,
          LeaseBoundModel::create,
          RealCachesModel::create,
          TrialsModel::create);

  /** Those that emit columns. Their columns depend on no other model. */
  static final List<Model.Factory> OF_COLUMNS = List.of(CounterStackModel::create);

  private ModelRegistry() {}
}
