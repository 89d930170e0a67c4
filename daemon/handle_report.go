package daemon

import (
	"context"
	"slices"

	"thuemahler/kernel/report"
	"thuemahler/rpc"
)

func proofReport(_ context.Context, _ *request, params rpc.ReportParams) (rpc.Report, error) {
	given := []bool{params.Result != nil, params.Curves != nil, params.EllipticCurves != nil}
	switch {
	case len(slices.DeleteFunc(given, func(isGiven bool) bool { return !isGiven })) != 1:
		return rpc.Report{}, rpc.Errorf(rpc.CodeInvalidParams,
			`give either "result", from solve or smooth, or "elliptic_curves", or "curves"`)
	case params.EllipticCurves != nil:
		return render(params.EllipticCurves.Kernel, report.EllipticCurves)
	case params.Result != nil:
		return render(params.Result.Kernel, report.Solutions)
	default:
		return render(params.Curves.Kernel, report.Curves)
	}
}

func render[T any](read func() (T, error), write func(T) (string, error)) (rpc.Report, error) {
	given, err := read()
	if err != nil {
		return rpc.Report{}, err
	}
	text, err := write(given)
	return rpc.Report{LaTeX: text}, err
}
