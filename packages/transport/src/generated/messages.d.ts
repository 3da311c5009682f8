// Made from proto/ by "npm run proto". Do not edit.
import * as $protobuf from "protobufjs/minimal.js";
export namespace sangam {
    namespace v1 {
        interface IEmpty extends sangam.v1.Empty.$Properties {
        }
        class Empty {
            constructor(properties?: sangam.v1.Empty.$Properties);
            $unknowns?: Uint8Array[];
            static encode(message: sangam.v1.Empty.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.Empty & sangam.v1.Empty.$Shape;
        }
        namespace Empty {
            interface $Properties {
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.Empty.$Properties;
        }
        interface ISubmitRequest extends sangam.v1.SubmitRequest.$Properties {
        }
        class SubmitRequest {
            constructor(properties?: sangam.v1.SubmitRequest.$Properties);
            $unknowns?: Uint8Array[];
            job: string;
            bundle: string;
            sourceMap: (string|null);
            graphJson: string;
            params: sangam.v1.Param[];
            workingDirectory: string;
            parallelism: number;
            keyGroups: (number|null);
            checkpointIntervalMs: number;
            stateMemoryBytes: number;
            from: (string|null);
            allowDroppedState: boolean;
            allowReplay: boolean;
            outageTimeoutMs: (number|null);
            savepointSchedule: sangam.v1.SavepointSchedule;
            isParallelismOmitted: boolean;
            externals: string[];
            static encode(message: sangam.v1.SubmitRequest.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.SubmitRequest & sangam.v1.SubmitRequest.$Shape;
        }
        namespace SubmitRequest {
            interface $Properties {
                job?: string;
                bundle?: string;
                sourceMap?: (string|null);
                graphJson?: string;
                params?: sangam.v1.Param.$Properties[];
                workingDirectory?: string;
                parallelism?: number;
                keyGroups?: (number|null);
                checkpointIntervalMs?: number;
                stateMemoryBytes?: number;
                from?: (string|null);
                allowDroppedState?: boolean;
                allowReplay?: boolean;
                outageTimeoutMs?: (number|null);
                savepointSchedule?: sangam.v1.SavepointSchedule.$Properties;
                isParallelismOmitted?: boolean;
                externals?: string[];
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.SubmitRequest.$Properties;
        }
        interface ISavepointSchedule extends sangam.v1.SavepointSchedule.$Properties {
        }
        class SavepointSchedule {
            constructor(properties?: sangam.v1.SavepointSchedule.$Properties);
            $unknowns?: Uint8Array[];
            everyMs: number;
            to: string;
            keep: number;
            static encode(message: sangam.v1.SavepointSchedule.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.SavepointSchedule & sangam.v1.SavepointSchedule.$Shape;
        }
        namespace SavepointSchedule {
            interface $Properties {
                everyMs?: number;
                to?: string;
                keep?: number;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.SavepointSchedule.$Properties;
        }
        interface IDeployedReply extends sangam.v1.DeployedReply.$Properties {
        }
        class DeployedReply {
            constructor(properties?: sangam.v1.DeployedReply.$Properties);
            $unknowns?: Uint8Array[];
            jobJson: string;
            static encode(message: sangam.v1.DeployedReply.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.DeployedReply & sangam.v1.DeployedReply.$Shape;
        }
        namespace DeployedReply {
            interface $Properties {
                jobJson?: string;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.DeployedReply.$Properties;
        }
        interface IDeployRequest extends sangam.v1.DeployRequest.$Properties {
        }
        class DeployRequest {
            constructor(properties?: sangam.v1.DeployRequest.$Properties);
            $unknowns?: Uint8Array[];
            submission: sangam.v1.SubmitRequest;
            optionsJson: string;
            static encode(message: sangam.v1.DeployRequest.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.DeployRequest & sangam.v1.DeployRequest.$Shape;
        }
        namespace DeployRequest {
            interface $Properties {
                submission?: sangam.v1.SubmitRequest.$Properties;
                optionsJson?: string;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.DeployRequest.$Properties;
        }
        interface IDeployReply extends sangam.v1.DeployReply.$Properties {
        }
        class DeployReply {
            constructor(properties?: sangam.v1.DeployReply.$Properties);
            $unknowns?: Uint8Array[];
            resultJson: string;
            static encode(message: sangam.v1.DeployReply.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.DeployReply & sangam.v1.DeployReply.$Shape;
        }
        namespace DeployReply {
            interface $Properties {
                resultJson?: string;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.DeployReply.$Properties;
        }
        interface IParam extends sangam.v1.Param.$Properties {
        }
        class Param {
            constructor(properties?: sangam.v1.Param.$Properties);
            $unknowns?: Uint8Array[];
            name: string;
            value: string;
            static encode(message: sangam.v1.Param.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.Param & sangam.v1.Param.$Shape;
        }
        namespace Param {
            interface $Properties {
                name?: string;
                value?: string;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.Param.$Properties;
        }
        interface IJobRequest extends sangam.v1.JobRequest.$Properties {
        }
        class JobRequest {
            constructor(properties?: sangam.v1.JobRequest.$Properties);
            $unknowns?: Uint8Array[];
            job: string;
            static encode(message: sangam.v1.JobRequest.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.JobRequest & sangam.v1.JobRequest.$Shape;
        }
        namespace JobRequest {
            interface $Properties {
                job?: string;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.JobRequest.$Properties;
        }
        interface ILogsRequest extends sangam.v1.LogsRequest.$Properties {
        }
        class LogsRequest {
            constructor(properties?: sangam.v1.LogsRequest.$Properties);
            $unknowns?: Uint8Array[];
            job: string;
            after: number;
            static encode(message: sangam.v1.LogsRequest.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.LogsRequest & sangam.v1.LogsRequest.$Shape;
        }
        namespace LogsRequest {
            interface $Properties {
                job?: string;
                after?: number;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.LogsRequest.$Properties;
        }
        interface IPeekRequest extends sangam.v1.PeekRequest.$Properties {
        }
        class PeekRequest {
            constructor(properties?: sangam.v1.PeekRequest.$Properties);
            $unknowns?: Uint8Array[];
            job: string;
            operator: string;
            limit: number;
            waitMs: number;
            series: number;
            static encode(message: sangam.v1.PeekRequest.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.PeekRequest & sangam.v1.PeekRequest.$Shape;
        }
        namespace PeekRequest {
            interface $Properties {
                job?: string;
                operator?: string;
                limit?: number;
                waitMs?: number;
                series?: number;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.PeekRequest.$Properties;
        }
        interface IPeekReply extends sangam.v1.PeekReply.$Properties {
        }
        class PeekReply {
            constructor(properties?: sangam.v1.PeekReply.$Properties);
            $unknowns?: Uint8Array[];
            sampleJson: string;
            static encode(message: sangam.v1.PeekReply.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.PeekReply & sangam.v1.PeekReply.$Shape;
        }
        namespace PeekReply {
            interface $Properties {
                sampleJson?: string;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.PeekReply.$Properties;
        }
        interface ISavepointRequest extends sangam.v1.SavepointRequest.$Properties {
        }
        class SavepointRequest {
            constructor(properties?: sangam.v1.SavepointRequest.$Properties);
            $unknowns?: Uint8Array[];
            job: string;
            to: string;
            static encode(message: sangam.v1.SavepointRequest.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.SavepointRequest & sangam.v1.SavepointRequest.$Shape;
        }
        namespace SavepointRequest {
            interface $Properties {
                job?: string;
                to?: string;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.SavepointRequest.$Properties;
        }
        interface IStopRequest extends sangam.v1.StopRequest.$Properties {
        }
        class StopRequest {
            constructor(properties?: sangam.v1.StopRequest.$Properties);
            $unknowns?: Uint8Array[];
            job: string;
            to: (string|null);
            drain: boolean;
            static encode(message: sangam.v1.StopRequest.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.StopRequest & sangam.v1.StopRequest.$Shape;
        }
        namespace StopRequest {
            interface $Properties {
                job?: string;
                to?: (string|null);
                drain?: boolean;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.StopRequest.$Properties;
        }
        interface IRescaleRequest extends sangam.v1.RescaleRequest.$Properties {
        }
        class RescaleRequest {
            constructor(properties?: sangam.v1.RescaleRequest.$Properties);
            $unknowns?: Uint8Array[];
            job: string;
            parallelism: number;
            static encode(message: sangam.v1.RescaleRequest.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.RescaleRequest & sangam.v1.RescaleRequest.$Shape;
        }
        namespace RescaleRequest {
            interface $Properties {
                job?: string;
                parallelism?: number;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.RescaleRequest.$Properties;
        }
        interface IJobReply extends sangam.v1.JobReply.$Properties {
        }
        class JobReply {
            constructor(properties?: sangam.v1.JobReply.$Properties);
            $unknowns?: Uint8Array[];
            statusJson: string;
            static encode(message: sangam.v1.JobReply.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.JobReply & sangam.v1.JobReply.$Shape;
        }
        namespace JobReply {
            interface $Properties {
                statusJson?: string;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.JobReply.$Properties;
        }
        interface IJobsReply extends sangam.v1.JobsReply.$Properties {
        }
        class JobsReply {
            constructor(properties?: sangam.v1.JobsReply.$Properties);
            $unknowns?: Uint8Array[];
            jobs: sangam.v1.JobReply[];
            static encode(message: sangam.v1.JobsReply.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.JobsReply & sangam.v1.JobsReply.$Shape;
        }
        namespace JobsReply {
            interface $Properties {
                jobs?: sangam.v1.JobReply.$Properties[];
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.JobsReply.$Properties;
        }
        interface ILogsReply extends sangam.v1.LogsReply.$Properties {
        }
        class LogsReply {
            constructor(properties?: sangam.v1.LogsReply.$Properties);
            $unknowns?: Uint8Array[];
            entriesJson: string[];
            static encode(message: sangam.v1.LogsReply.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.LogsReply & sangam.v1.LogsReply.$Shape;
        }
        namespace LogsReply {
            interface $Properties {
                entriesJson?: string[];
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.LogsReply.$Properties;
        }
        interface IFinding extends sangam.v1.Finding.$Properties {
        }
        class Finding {
            constructor(properties?: sangam.v1.Finding.$Properties);
            $unknowns?: Uint8Array[];
            code: string;
            level: string;
            operator: (string|null);
            cause: string;
            cure: string;
            static encode(message: sangam.v1.Finding.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.Finding & sangam.v1.Finding.$Shape;
        }
        namespace Finding {
            interface $Properties {
                code?: string;
                level?: string;
                operator?: (string|null);
                cause?: string;
                cure?: string;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.Finding.$Properties;
        }
        interface IWhyReply extends sangam.v1.WhyReply.$Properties {
        }
        class WhyReply {
            constructor(properties?: sangam.v1.WhyReply.$Properties);
            $unknowns?: Uint8Array[];
            findings: sangam.v1.Finding[];
            static encode(message: sangam.v1.WhyReply.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.WhyReply & sangam.v1.WhyReply.$Shape;
        }
        namespace WhyReply {
            interface $Properties {
                findings?: sangam.v1.Finding.$Properties[];
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.WhyReply.$Properties;
        }
        interface ILocationReply extends sangam.v1.LocationReply.$Properties {
        }
        class LocationReply {
            constructor(properties?: sangam.v1.LocationReply.$Properties);
            $unknowns?: Uint8Array[];
            location: string;
            static encode(message: sangam.v1.LocationReply.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.LocationReply & sangam.v1.LocationReply.$Shape;
        }
        namespace LocationReply {
            interface $Properties {
                location?: string;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.LocationReply.$Properties;
        }
        interface IWorkerStatus extends sangam.v1.WorkerStatus.$Properties {
        }
        class WorkerStatus {
            constructor(properties?: sangam.v1.WorkerStatus.$Properties);
            $unknowns?: Uint8Array[];
            id: string;
            host: string;
            slots: number;
            freeSlots: number;
            registeredAt: number;
            version: (string|null);
            isOutdated: boolean;
            slotMemoryBytes: (number|null);
            usage: sangam.v1.SlotUsage[];
            static encode(message: sangam.v1.WorkerStatus.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.WorkerStatus & sangam.v1.WorkerStatus.$Shape;
        }
        namespace WorkerStatus {
            interface $Properties {
                id?: string;
                host?: string;
                slots?: number;
                freeSlots?: number;
                registeredAt?: number;
                version?: (string|null);
                isOutdated?: boolean;
                slotMemoryBytes?: (number|null);
                usage?: sangam.v1.SlotUsage.$Properties[];
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.WorkerStatus.$Properties;
        }
        interface ISlotUsage extends sangam.v1.SlotUsage.$Properties {
        }
        class SlotUsage {
            constructor(properties?: sangam.v1.SlotUsage.$Properties);
            $unknowns?: Uint8Array[];
            job: string;
            subtask: number;
            cpuSeconds: number;
            cpuCores: number;
            memoryBytes: number;
            static encode(message: sangam.v1.SlotUsage.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.SlotUsage & sangam.v1.SlotUsage.$Shape;
        }
        namespace SlotUsage {
            interface $Properties {
                job?: string;
                subtask?: number;
                cpuSeconds?: number;
                cpuCores?: number;
                memoryBytes?: number;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.SlotUsage.$Properties;
        }
        interface IWorkersReply extends sangam.v1.WorkersReply.$Properties {
        }
        class WorkersReply {
            constructor(properties?: sangam.v1.WorkersReply.$Properties);
            $unknowns?: Uint8Array[];
            workers: sangam.v1.WorkerStatus[];
            static encode(message: sangam.v1.WorkersReply.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.WorkersReply & sangam.v1.WorkersReply.$Shape;
        }
        namespace WorkersReply {
            interface $Properties {
                workers?: sangam.v1.WorkerStatus.$Properties[];
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.WorkersReply.$Properties;
        }
        interface IRoleReply extends sangam.v1.RoleReply.$Properties {
        }
        class RoleReply {
            constructor(properties?: sangam.v1.RoleReply.$Properties);
            $unknowns?: Uint8Array[];
            epoch: (number|null);
            leader: (string|null);
            reachesStorage: boolean;
            static encode(message: sangam.v1.RoleReply.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.RoleReply & sangam.v1.RoleReply.$Shape;
        }
        namespace RoleReply {
            interface $Properties {
                epoch?: (number|null);
                leader?: (string|null);
                reachesStorage?: boolean;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.RoleReply.$Properties;
        }
        interface IRegistration extends sangam.v1.Registration.$Properties {
        }
        class Registration {
            constructor(properties?: sangam.v1.Registration.$Properties);
            $unknowns?: Uint8Array[];
            protocolVersion: number;
            id: string;
            host: string;
            slots: number;
            version: (string|null);
            slotMemoryBytes: (number|null);
            static encode(message: sangam.v1.Registration.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.Registration & sangam.v1.Registration.$Shape;
        }
        namespace Registration {
            interface $Properties {
                protocolVersion?: number;
                id?: string;
                host?: string;
                slots?: number;
                version?: (string|null);
                slotMemoryBytes?: (number|null);
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.Registration.$Properties;
        }
        interface ISlotMessage extends sangam.v1.SlotMessage.$Properties {
        }
        class SlotMessage {
            constructor(properties?: sangam.v1.SlotMessage.$Properties);
            $unknowns?: Uint8Array[];
            slot: string;
            messageJson: string;
            static encode(message: sangam.v1.SlotMessage.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.SlotMessage & sangam.v1.SlotMessage.$Shape;
        }
        namespace SlotMessage {
            interface $Properties {
                slot?: string;
                messageJson?: string;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.SlotMessage.$Properties;
        }
        interface IFromWorker extends sangam.v1.FromWorker.$Properties {
        }
        class FromWorker {
            constructor(properties?: sangam.v1.FromWorker.$Properties);
            $unknowns?: Uint8Array[];
            register: (sangam.v1.Registration|null);
            leaving: (sangam.v1.Empty|null);
            slot: (sangam.v1.SlotMessage|null);
            kind?: ("register"|"leaving"|"slot");
            static encode(message: sangam.v1.FromWorker.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.FromWorker & sangam.v1.FromWorker.$Shape;
        }
        namespace FromWorker {
            interface $Properties {
                register?: (sangam.v1.Registration.$Properties|null);
                leaving?: (sangam.v1.Empty.$Properties|null);
                slot?: (sangam.v1.SlotMessage.$Properties|null);
                kind?: ("register"|"leaving"|"slot");
                $unknowns?: Uint8Array[];
            }
            type $Shape = {
              register?: sangam.v1.Registration.$Shape|null;
              leaving?: sangam.v1.Empty.$Shape|null;
              slot?: sangam.v1.SlotMessage.$Shape|null;
              $unknowns?: Uint8Array[];
            } & (
              ({ kind?: undefined; register?: null; leaving?: null; slot?: null }|{ kind?: "register"; register: sangam.v1.Registration.$Shape; leaving?: null; slot?: null }|{ kind?: "leaving"; register?: null; leaving: sangam.v1.Empty.$Shape; slot?: null }|{ kind?: "slot"; register?: null; leaving?: null; slot: sangam.v1.SlotMessage.$Shape })
            );
        }
        interface IToWorker extends sangam.v1.ToWorker.$Properties {
        }
        class ToWorker {
            constructor(properties?: sangam.v1.ToWorker.$Properties);
            $unknowns?: Uint8Array[];
            registered: (sangam.v1.Empty|null);
            refused: (string|null);
            slot: (sangam.v1.SlotMessage|null);
            kind?: ("registered"|"refused"|"slot");
            static encode(message: sangam.v1.ToWorker.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.ToWorker & sangam.v1.ToWorker.$Shape;
        }
        namespace ToWorker {
            interface $Properties {
                registered?: (sangam.v1.Empty.$Properties|null);
                refused?: (string|null);
                slot?: (sangam.v1.SlotMessage.$Properties|null);
                kind?: ("registered"|"refused"|"slot");
                $unknowns?: Uint8Array[];
            }
            type $Shape = {
              registered?: sangam.v1.Empty.$Shape|null;
              refused?: string|null;
              slot?: sangam.v1.SlotMessage.$Shape|null;
              $unknowns?: Uint8Array[];
            } & (
              ({ kind?: undefined; registered?: null; refused?: null; slot?: null }|{ kind?: "registered"; registered: sangam.v1.Empty.$Shape; refused?: null; slot?: null }|{ kind?: "refused"; registered?: null; refused: string; slot?: null }|{ kind?: "slot"; registered?: null; refused?: null; slot: sangam.v1.SlotMessage.$Shape })
            );
        }
        interface IReceiveRequest extends sangam.v1.ReceiveRequest.$Properties {
        }
        class ReceiveRequest {
            constructor(properties?: sangam.v1.ReceiveRequest.$Properties);
            $unknowns?: Uint8Array[];
            subtask: number;
            static encode(message: sangam.v1.ReceiveRequest.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.ReceiveRequest & sangam.v1.ReceiveRequest.$Shape;
        }
        namespace ReceiveRequest {
            interface $Properties {
                subtask?: number;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.ReceiveRequest.$Properties;
        }
        interface IBundle extends sangam.v1.Bundle.$Properties {
        }
        class Bundle {
            constructor(properties?: sangam.v1.Bundle.$Properties);
            $unknowns?: Uint8Array[];
            messages: sangam.v1.DataMessage[];
            static encode(message: sangam.v1.Bundle.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.Bundle & sangam.v1.Bundle.$Shape;
        }
        namespace Bundle {
            interface $Properties {
                messages?: sangam.v1.DataMessage.$Properties[];
                $unknowns?: Uint8Array[];
            }
            type $Shape = {
              messages?: sangam.v1.DataMessage.$Shape[];
              $unknowns?: Uint8Array[];
            };
        }
        interface IDataMessage extends sangam.v1.DataMessage.$Properties {
        }
        class DataMessage {
            constructor(properties?: sangam.v1.DataMessage.$Properties);
            $unknowns?: Uint8Array[];
            frame: (sangam.v1.Frame|null);
            credit: (sangam.v1.Credit|null);
            pace: (sangam.v1.Pace|null);
            kind?: ("frame"|"credit"|"pace");
            static encode(message: sangam.v1.DataMessage.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.DataMessage & sangam.v1.DataMessage.$Shape;
        }
        namespace DataMessage {
            interface $Properties {
                frame?: (sangam.v1.Frame.$Properties|null);
                credit?: (sangam.v1.Credit.$Properties|null);
                pace?: (sangam.v1.Pace.$Properties|null);
                kind?: ("frame"|"credit"|"pace");
                $unknowns?: Uint8Array[];
            }
            type $Shape = {
              frame?: sangam.v1.Frame.$Shape|null;
              credit?: sangam.v1.Credit.$Shape|null;
              pace?: sangam.v1.Pace.$Shape|null;
              $unknowns?: Uint8Array[];
            } & (
              ({ kind?: undefined; frame?: null; credit?: null; pace?: null }|{ kind?: "frame"; frame: sangam.v1.Frame.$Shape; credit?: null; pace?: null }|{ kind?: "credit"; frame?: null; credit: sangam.v1.Credit.$Shape; pace?: null }|{ kind?: "pace"; frame?: null; credit?: null; pace: sangam.v1.Pace.$Shape })
            );
        }
        interface IFrame extends sangam.v1.Frame.$Properties {
        }
        class Frame {
            constructor(properties?: sangam.v1.Frame.$Properties);
            $unknowns?: Uint8Array[];
            edge: number;
            records: Uint8Array;
            marks: sangam.v1.Mark[];
            shapes: string[];
            static encode(message: sangam.v1.Frame.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.Frame & sangam.v1.Frame.$Shape;
        }
        namespace Frame {
            interface $Properties {
                edge?: number;
                records?: Uint8Array;
                marks?: sangam.v1.Mark.$Properties[];
                shapes?: string[];
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.Frame.$Properties;
        }
        interface IMark extends sangam.v1.Mark.$Properties {
        }
        class Mark {
            constructor(properties?: sangam.v1.Mark.$Properties);
            $unknowns?: Uint8Array[];
            offset: number;
            kind: sangam.v1.Mark.Kind;
            value: number;
            static encode(message: sangam.v1.Mark.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.Mark & sangam.v1.Mark.$Shape;
        }
        namespace Mark {
            interface $Properties {
                offset?: number;
                kind?: sangam.v1.Mark.Kind;
                value?: number;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.Mark.$Properties;
            enum Kind {
                WATERMARK = 0,
                IDLE = 1,
                BARRIER = 2,
                LOADED = 3,
                END = 4,
                FOLLOWING = 5,
                REACHED = 6
            }
        }
        interface ICredit extends sangam.v1.Credit.$Properties {
        }
        class Credit {
            constructor(properties?: sangam.v1.Credit.$Properties);
            $unknowns?: Uint8Array[];
            edge: number;
            frames: number;
            static encode(message: sangam.v1.Credit.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.Credit & sangam.v1.Credit.$Shape;
        }
        namespace Credit {
            interface $Properties {
                edge?: number;
                frames?: number;
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.Credit.$Properties;
        }
        interface IPace extends sangam.v1.Pace.$Properties {
        }
        class Pace {
            constructor(properties?: sangam.v1.Pace.$Properties);
            $unknowns?: Uint8Array[];
            nodes: number[];
            watermarks: number[];
            static encode(message: sangam.v1.Pace.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): sangam.v1.Pace & sangam.v1.Pace.$Shape;
        }
        namespace Pace {
            interface $Properties {
                nodes?: number[];
                watermarks?: number[];
                $unknowns?: Uint8Array[];
            }
            type $Shape = sangam.v1.Pace.$Properties;
        }
    }
}
