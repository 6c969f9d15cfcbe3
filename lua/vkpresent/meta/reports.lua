---@meta _

---The options of `vkp.open`. `gpu` and `platform` pick the surfaces to look at.
---@class vkpresent.SurveyOptions: vkpresent.OpenOptions
---@field progress? fun(fraction: number, file: string) Called now and then, with 0 to 1 of the files.

---How a setup fares on the surfaces of many reports.
---@class vkpresent.Survey
---@field files integer All that were found, the skipped ones too.
---@field surfaces integer Those that were judged.
---@field met integer Those on which nothing stands in the way, and nothing is left unchecked.
---@field undecided integer Those on which nothing stands in the way, but something is left unchecked.
---@field left_out integer Surfaces on another GPU or platform than was asked for.
---Under `win32`, `x11`, `wayland`, `android`, `apple` and `other`.
---@field platforms table<string, vkpresent.SurveyPlatform>
---@field obstacles vkpresent.SurveyObstacle[] Commonest first. A surface counts for each of its obstacles.
---@field unchecked vkpresent.SurveyObstacle[] Likewise, the demands of which reports do not tell.
---@field outcomes vkpresent.SurveyOutcome[] What the surfaces that are met would get, commonest first.
---@field changes vkpresent.SurveyChange[] The small change that meets the most, then the best on top of that.
---@field skipped vkpresent.SurveySkip[]

---@class vkpresent.SurveyPlatform
---@field surfaces integer
---@field met integer

---@class vkpresent.SurveyObstacle
---@field option string Such as `"present_mode"` or `"device.extensions"`. `"device"`: the GPU cannot present.
---@field asked? string The option's value, in words.
---@field surfaces integer
---@field gpus string[] Their GPUs' names, commonest first.
---@field items? vkpresent.SurveyItem[] Which extensions, features or layers, commonest first.

---@class vkpresent.SurveyItem
---@field name string
---@field surfaces integer

---@class vkpresent.SurveyOutcome
---@field format vkpresent.Format
---@field color_space vkpresent.ColorSpace
---@field present_mode vkpresent.PresentMode
---@field surfaces integer

---@class vkpresent.SurveyChange
---@field option string
---@field change string Such as `"add fifo to present_mode"`.
---@field met integer The surfaces that would be met with this change and those before it.

---@class vkpresent.SurveySkip
---@field file string
---@field reason string
