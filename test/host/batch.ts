import { HostError, type HostObject } from "./book";

const PATH = { workbook: 1, service: 2, indexer: 5, reference: 6, none: 7 };
const ACTION = { instantiate: 1, load: 2, call: 3, set: 4, trace: 5 };

function lacking(what: string): never {
  throw new HostError("StandInNotImplemented", `the stand-in host lacks ${what}`);
}

function identity(object: HostObject | null) {
  if (object === null) return null;
  if (object.reference) return { _ReferenceId: object.reference };
  return object.properties?.id ? { Id: object.properties.id() } : {};
}

/** Only what was asked for, so that reading anything else fails as it does in Excel. */
function load(object: HostObject | null, select: string[] = []) {
  if (object === null) return null;
  if (object.items) {
    const ofItems = select.map((name) => name.replace(/^items\/?/, "")).filter(Boolean);
    return { _Items: object.items().map((item) => load(item, ofItems)) };
  }
  const names = select.length && !select.includes("*") ? select : Object.keys(object.properties);
  const loaded = names
    .filter((name) => name !== "isNullObject")
    .map((name) => [
      name[0].toUpperCase() + name.slice(1),
      (object.properties?.[name] ?? lacking(`the property ${name}`))(),
    ]);
  return { ...identity(object), ...Object.fromEntries(loaded) };
}

export class BatchRunner {
  private readonly kept = new Map<string, HostObject>();
  private references = 0;

  constructor(
    private readonly workbook: HostObject,
    private readonly services: Record<string, HostObject>,
    /** Called before each change to the workbook. It may throw, to fail there. */
    private readonly beforeChange: () => void,
  ) {}

  /** A batch is no transaction: the actions before a failure stay done. */
  run({ Actions, ObjectPaths }) {
    const found = new Map<number, HostObject | null>();
    const argumentsOf = ({ ArgumentInfo }) =>
      (ArgumentInfo?.Arguments ?? []).map((value, i) => {
        const path = ArgumentInfo.ReferencedObjectPathIds?.[i];
        return path ? objectAt(path) : value;
      });
    const objectAt = (id: number) => {
      if (!found.has(id))
        found.set(id, this.resolve(ObjectPaths[id], objectAt, argumentsOf(ObjectPaths[id])));
      return found.get(id);
    };
    const Results = [];
    const TraceIds = [];
    for (const [ActionIndex, action] of Actions.entries()) {
      try {
        if (action.ActionType === ACTION.set || ["Clear", "Delete"].includes(action.Name))
          this.beforeChange();
        if (action.ActionType === ACTION.trace) TraceIds.push(action.Id);
        const Value =
          action.ActionType === ACTION.trace
            ? null
            : this.act(action, objectAt(action.ObjectPathId), argumentsOf(action));
        if (Value !== undefined) Results.push({ ActionId: action.Id, Value });
      } catch (error) {
        const Error = { Code: error.code ?? "StandInFault", Message: error.message, ActionIndex };
        return { Error, ProcessedResults: { Results }, TraceIds };
      }
    }
    return { Results, TraceIds };
  }

  private resolve({ ObjectPathType: type, Name, ParentObjectPathId }, objectAt, args) {
    if (type === PATH.workbook) return this.workbook;
    if (type === PATH.service) return this.services[Name] ?? lacking(Name);
    if (type === PATH.reference) return this.call(this.workbook, "_GetObjectByReferenceId", [Name]);
    if (type === PATH.none) return null;
    if (Name === "Add") this.beforeChange();
    return this.call(objectAt(ParentObjectPathId), type === PATH.indexer ? "index" : Name, args);
  }

  private act({ ActionType: type, Name, QueryInfo }, object: HostObject | null, args) {
    if (type === ACTION.instantiate) return identity(object);
    if (type === ACTION.load) return load(object, QueryInfo.Select);
    if (type === ACTION.call) return this.call(object, Name, args);
    if (type === ACTION.set)
      return void (object.setters?.[Name] ?? lacking(`the setter ${Name}`))(args[0]);
    return lacking(`actions of type ${type}`);
  }

  private call(object: HostObject | null, name: string, args) {
    if (name === "_KeepReference")
      return void (object && this.kept.set((object.reference = `ref${++this.references}`), object));
    if (name === "_RemoveReference") return void this.kept.delete(args[0]);
    if (!object || (name === "_GetObjectByReferenceId" && !this.kept.has(args[0])))
      throw new HostError("InvalidObjectPath");
    if (name === "_GetObjectByReferenceId") return this.kept.get(args[0]);
    return (object.members?.[name] ?? lacking(name))(...args);
  }
}
