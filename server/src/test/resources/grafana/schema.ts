// Joins the types that Grafana generates from its schemas into the type of a dashboard's JSON file.
import type * as dashboard from "@grafana/grafana-foundation-sdk/dashboard";
import type * as prometheus from "@grafana/grafana-foundation-sdk/prometheus";
import type * as stat from "@grafana/grafana-foundation-sdk/stat";
import type * as table from "@grafana/grafana-foundation-sdk/table";
import type * as timeseries from "@grafana/grafana-foundation-sdk/timeseries";
import type * as trend from "@grafana/grafana-foundation-sdk/trend";

/** A type as JSON holds it: enums as their values, and no methods. */
type Json<T> = 0 extends 1 & T ? unknown
  : T extends string ? `${T}`
  : T extends (infer Item)[] ? Json<Item>[]
  : T extends object ? { [K in keyof T as K extends `_implements${string}` ? never : K]: Json<T[K]> }
  : T;

/** Grafana fills in the defaults of options and field settings, so those may be left out. */
type FieldConfig<Custom> = Omit<dashboard.FieldConfig, "custom"> & { custom?: Partial<Custom> };

type Panel<Type, Options, Custom> = Omit<dashboard.Panel, "type" | "targets" | "options" | "fieldConfig"> & {
  type: Type;
  targets: prometheus.Dataquery[];
  options: Partial<Options>;
  fieldConfig: Omit<dashboard.FieldConfigSource, "defaults"> & { defaults: FieldConfig<Custom> };
};

export type Dashboard = Json<Omit<dashboard.Dashboard, "panels"> & {
  panels: (
    | Panel<"stat", stat.Options, never>
    | Panel<"table", table.Options, table.FieldConfig>
    | Panel<"timeseries", timeseries.Options, timeseries.FieldConfig>
    | Panel<"trend", trend.Options, trend.FieldConfig>
  )[];
}>;
