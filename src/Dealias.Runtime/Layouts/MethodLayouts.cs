using Dealias.Codelets;
using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>Lays out a problem by a recipe. The methods share every axis but the first, and differ in how that one treats real data.</summary>
internal static class MethodLayouts
{
    /// <summary>The layout of a recipe that <see cref="MethodRules"/> accepts.</summary>
    public static Layout Build(Problem problem, Recipe recipe)
    {
        bool isExplicit = MethodRules.IsExplicit(recipe.Method);
        if (isExplicit)
        {
            long[] lengths = new long[problem.Rank];
            for (int axis = 0; axis < lengths.Length; axis++)
            {
                lengths[axis] = recipe.Axes[axis].Length * MethodRules.Packing(recipe.Method, axis, problem.Rank);
            }

            problem = ExplicitLayout.Padded(problem, lengths);
        }

        (AxisTask first, Layout? inner) = FirstAxis(problem, recipe);
        Layout layout = Wrap(problem, recipe, new AxisLayout(first, inner));
        return isExplicit ? new ExplicitLayout(layout) : layout;
    }

    /// <summary>The task of the first axis if it took every residue, and the layout of the axes inside it.</summary>
    public static (AxisTask Task, Layout? Inner) FirstAxis(Problem problem, Recipe recipe)
    {
        Operands operands = Operands.Of(problem, recipe, recipe.Axes[problem.Rank - 1].Kind);
        Layout? inner = null;
        double points = Points(0);
        for (int axis = problem.Rank - 1; axis > 0; axis--)
        {
            inner = Wrap(problem, recipe, new AxisLayout(Task(problem, recipe.Method, operands, axis, recipe.Axes[axis]), inner));
            points *= Points(axis);
        }

        return (Task(problem, recipe.Method, operands, 0, recipe.Axes[0]) with { Scale = 1 / points }, inner);

        // A halved axis normalises itself as it unpacks.
        long Points(int axis) => MethodRules.IsHalved(problem, axis) ? 1 : recipe.Axes[axis].Length;
    }

    /// <summary>What one axis must do, apart from normalising.</summary>
    public static AxisTask Task(Problem problem, ConvolutionMethod method, Operands operands, int axis, AxisRecipe recipe)
    {
        bool rcm = MethodRules.IsRcm(method);
        Residues residues = axis == 0 && method == ConvolutionMethod.RightAngle
            ? Residues.RightAngle(recipe.GroupCount, recipe.GroupLength)
            : Residues.Cyclic(recipe.GroupCount, recipe.GroupLength);
        if (MethodRules.IsHalved(problem, axis))
        {
            HalfSpectrum half = new(operands, problem.Output[axis].End, IsOdd: MethodRules.Packing(problem, method, axis) == 1);
            return new AxisTask(operands.Folded(recipe.Length, axis), axis, residues, recipe) { HasMultiplier = true, Half = half };
        }

        return new AxisTask(rcm && axis > 0 ? operands.Paired() : operands, axis, residues, recipe)
        {
            IsRcm = rcm,
            HasMultiplier = problem.HasMultiplier,
            Form = axis > 0 ? CodeletForm.Packets : rcm || problem.Domain != Domain.Real ? CodeletForm.Interleaved : CodeletForm.Real,
        };
    }

    /// <summary>
    /// An axis as it runs. A real first axis is taken apart by its symmetries, a last axis that is not tiled takes its rows in the lanes, and a
    /// halved one packs them.
    /// </summary>
    public static Layout Wrap(Problem problem, Recipe recipe, AxisLayout axis) =>
        axis.Task.Form == CodeletForm.Real && recipe.Method != ConvolutionMethod.RightAngle
            ? new ConjugateSymmetries(problem, recipe, axis.Task, axis.Inner).Build()
        : axis.Task.Half is not null ? new HermitianLayout(axis)
        : axis.InLanes ? new LaneLayout(axis)
        : axis;
}
