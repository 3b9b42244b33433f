"""Loads Python function tools, describes them and calls them, as the host asks."""

import os
import sys

import channel
from function_tool.failures import describe_failure
from function_tool.tool import Tool

tools: dict[str, Tool] = {}


def answer(request: channel.Message) -> channel.Message:
    try:
        if "definition" in request:
            if request["id"] not in tools:
                tools[request["id"]] = Tool(request["definition"], f"tool_{len(tools)}")
            tool = tools[request["id"]]
            return {"name": tool.name, "parameters": tool.parameters.schema}
        return tools[request["id"]].call(request["arguments"], request.get("as_json", False))
    except BaseException as error:
        return describe_failure(error, loading="definition" in request)


# Last, so that the real packages win where they are installed.
sys.path.append(os.path.join(os.path.dirname(__file__), "stand_ins"))
channel.serve(answer)
